package space2time.drivers.emulator;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** What the cameras make of the drones and the props, faults included. The props come first. */
final class Cameras {
  /** A pose is x, y, z, qx, qy, qz, qw. */
  static final int POSE = 7;

  private static final int WAND_ID = 7;
  private static final int FIRST_PROP_ID = 100;
  private static final int MAX_BODIES = Emulator.MAX_DRONES + 1 + Emulator.MAX_PROPS;
  private static final double POSITION_NOISE_M = 0.0003;
  private static final double ANGLE_NOISE_RAD = 0.002;
  private static final double[] WAND = {0, 1, 0, 0, 0, 0, 1};

  private final List<Vehicle> vehicles;
  private final List<Prop> props = new ArrayList<>();
  private final Noise noise;
  private final double[][] truth = new double[MAX_BODIES][];
  private final double[][] seen = new double[MAX_BODIES][];
  private final int[] source = new int[MAX_BODIES];
  private boolean oddFrame;

  Cameras(List<Vehicle> vehicles, Noise noise) {
    this.vehicles = vehicles;
    this.noise = noise;
    Arrays.setAll(truth, i -> WAND.clone());
    Arrays.setAll(seen, i -> WAND.clone());
    props.add(new Prop("wand", (timeS, place) -> System.arraycopy(WAND, 0, place, 0, 3)));
  }

  Prop track(String name, Prop.Motion motion) {
    for (Prop prop : props) {
      if (prop.name.equals(name)) {
        prop.move(motion);
        return prop;
      }
    }
    if (props.size() > Emulator.MAX_PROPS) {
      throw new IllegalArgumentException(
          "the emulator tracks at most " + Emulator.MAX_PROPS + " bodies that are no drones");
    }
    props.add(new Prop(name, motion));
    return props.get(props.size() - 1);
  }

  int bodies() {
    return props.size() + vehicles.size();
  }

  String name(int body) {
    return body < props.size() ? props.get(body).name : faults(body).bodyName;
  }

  int id(int body) {
    if (body < props.size()) {
      return body == 0 ? WAND_ID : FIRST_PROP_ID + body;
    }
    int id = Emulator.BODY_ID + body - props.size();
    return id < WAND_ID ? id : id + 1;
  }

  double[] pose(int body) {
    return seen[body];
  }

  boolean isTracked(int body) {
    return !(body < props.size() ? props.get(body).hidden : faults(body).bodyHidden);
  }

  void expose(double timeS) {
    oddFrame = !oddFrame;
    for (int body = 0; body < bodies(); body++) {
      source[body] = body;
      if (body < props.size()) {
        props.get(body).pose(timeS, truth[body]);
      } else {
        locate(vehicles.get(body - props.size()), truth[body]);
      }
    }
    for (int body = props.size(); body < bodies(); body++) {
      Faults faults = faults(body);
      if (faults.bodiesSwapped || faults.swappedWith >= 0) {
        int other = faults.bodiesSwapped ? 0 : props.size() + faults.swappedWith;
        source[body] = other;
        source[other] = body;
      }
    }
    for (int body = 0; body < bodies(); body++) {
      boolean drone = body >= props.size();
      if (isTracked(body) && !(drone && faults(body).bodyFrozen)) {
        observe(truth[source[body]], seen[body], faults(body).extraPoseNoiseM);
      }
      if (drone && faults(body).orientationConstant) {
        System.arraycopy(WAND, 3, seen[body], 3, POSE - 3);
      }
    }
  }

  /** A prop has the first drone's. */
  private Faults faults(int body) {
    return vehicles.get(Math.max(0, body - props.size())).faults;
  }

  private void locate(Vehicle vehicle, double[] pose) {
    Quadrotor body = vehicle.body;
    Faults faults = vehicle.faults;
    System.arraycopy(body.position, 0, pose, 0, 3);
    // Motive often sends the negative of the quaternion, which is the same rotation.
    pose[3] = -body.attitude.x;
    pose[4] = -body.attitude.y;
    pose[5] = -body.attitude.z;
    pose[6] = -body.attitude.w;
    boolean flipped = faults.orientationFlipped || (faults.orientationAlternates && oddFrame);
    double turnRad = faults.headingErrorRad + (flipped ? Math.PI : 0);
    if (turnRad != 0) {
      turn(pose, 0, 0, StrictMath.sin(turnRad / 2), StrictMath.cos(turnRad / 2));
    }
  }

  private void observe(double[] pose, double[] seen, double extraNoiseM) {
    for (int i = 0; i < POSE; i++) {
      seen[i] = pose[i] + (i < 3 ? noise.normal(POSITION_NOISE_M + extraNoiseM) : 0);
    }
    double half = ANGLE_NOISE_RAD / 2;
    turn(seen, noise.normal(half), noise.normal(half), noise.normal(half), 1);
    if (faults(0).yUp) {
      for (int y = 1; y < POSE; y += 3) {
        double left = seen[y];
        seen[y] = seen[y + 1];
        seen[y + 1] = -left;
      }
    }
  }

  /** Turns a pose about its own axes by a quaternion of any length. */
  private static void turn(double[] pose, double x, double y, double z, double w) {
    double scale = 1 / Math.sqrt(x * x + y * y + z * z + w * w);
    double qx = pose[3] * scale;
    double qy = pose[4] * scale;
    double qz = pose[5] * scale;
    double qw = pose[6] * scale;
    pose[3] = qw * x + qx * w + qy * z - qz * y;
    pose[4] = qw * y + qy * w + qz * x - qx * z;
    pose[5] = qw * z + qz * w + qx * y - qy * x;
    pose[6] = qw * w - qx * x - qy * y - qz * z;
  }
}
