package space2time.drivers.mocap;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;

/** Keeps what a client reports. */
final class Heard implements MocapListener {
  /** Position and quaternion, with the time that the client gave them. */
  record Pose(long sampleNs, double... values) {}

  record Body(int id, boolean tracked, double... pose) {}

  record Frame(long number, List<Body> bodies) {}

  final List<Pose> poses = new ArrayList<>();
  final List<Frame> frames = new ArrayList<>();

  static MocapSettings body(String name) {
    return new MocapSettings(name, Axes.Z_UP, 0, 0, 0, 1, 0);
  }

  @Override
  public void onPose(
      long sampleNs, double x, double y, double z, double qx, double qy, double qz, double qw) {
    poses.add(new Pose(sampleNs, x, y, z, qx, qy, qz, qw));
  }

  @Override
  public void onFrame(MocapFrame frame) {
    List<Body> bodies = new ArrayList<>();
    for (int body = 0; body < frame.bodies(); body++) {
      double[] pose = new double[7];
      for (int i = 0; i < 7; i++) {
        pose[i] = i < 3 ? frame.position(body, i) : frame.quaternion(body, i - 3);
      }
      bodies.add(new Body(frame.id(body), frame.isTracked(body), pose));
    }
    frames.add(new Frame(frame.number(), bodies));
  }

  Pose lastPose() {
    return poses.get(poses.size() - 1);
  }

  Frame lastFrame() {
    return frames.get(frames.size() - 1);
  }

  /** What holds whatever the server sends. */
  void assertPosesAreSound() {
    for (int i = 0; i < poses.size(); i++) {
      double[] v = poses.get(i).values();
      assertThat(v[0] + v[1] + v[2]).isFinite();
      assertThat(v[3] * v[3] + v[4] * v[4] + v[5] * v[5] + v[6] * v[6]).isCloseTo(1, within(1e-9));
      assertThat(i == 0 || poses.get(i).sampleNs() > poses.get(i - 1).sampleNs()).isTrue();
    }
  }
}
