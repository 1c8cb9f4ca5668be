package space2time.drivers.emulator;

import space2time.drivers.mocap.Axes;
import space2time.drivers.mocap.MocapClient;
import space2time.drivers.mocap.MocapListener;
import space2time.drivers.mocap.MocapSettings;

/** The real NatNet client on an emulator, and the last pose that it gave. */
final class MocapRig implements MocapListener {
  static final MocapSettings SETTINGS =
      new MocapSettings(Emulator.BODY_NAME, Axes.Z_UP, 0, 0, 0, 1, 0);

  final MocapClient client;
  final double[] position = new double[3];
  double yawRad;
  long sampleNs;
  long poses;

  MocapRig(Emulator lab) {
    client = MocapClient.natNet(lab.natNet(), SETTINGS, this);
  }

  MocapRig(String uri) {
    client = MocapClient.open(uri, SETTINGS, this);
  }

  @Override
  public void onPose(
      long atNs, double x, double y, double z, double qx, double qy, double qz, double qw) {
    poses++;
    sampleNs = atNs;
    position[0] = x;
    position[1] = y;
    position[2] = z;
    yawRad = Math.atan2(2 * (qw * qz + qx * qy), 1 - 2 * (qy * qy + qz * qz));
  }
}
