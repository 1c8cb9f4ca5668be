package space2time.cli;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Locale;
import space2time.drivers.mocap.MocapClient;
import space2time.drivers.mocap.MocapFrame;
import space2time.drivers.mocap.MocapListener;
import space2time.drivers.mocap.MocapSettings;
import space2time.drivers.mocap.MocapState;

/** Prints a mocap server's frames. */
final class MocapProbe extends Probe implements MocapListener {
  private final MocapClient client;

  MocapProbe(String uri, Output output, long limit) {
    super(output, limit);
    client = MocapClient.open(uri, MocapSettings.DEFAULT, this);
  }

  @Override
  public void onFrame(MocapFrame frame) {
    ObjectNode json = Output.object().put("frame", frame.number());
    ArrayNode bodies = json.putArray("bodies");
    StringBuilder text = new StringBuilder("frame " + frame.number());
    for (int body = 0; body < frame.bodies(); body++) {
      String name = client.bodyNames().get(frame.id(body));
      ObjectNode entry = bodies.addObject().put("id", frame.id(body)).put("name", name);
      text.append("  | id ").append(frame.id(body));
      text.append(name == null ? "" : " '" + MocapClient.printable(name) + "'").append("  at");
      ArrayNode position = entry.putArray("position");
      for (int axis = 0; axis < 3; axis++) {
        position.add(frame.position(body, axis));
        text.append(String.format(Locale.ROOT, " %6.3f", frame.position(body, axis)));
      }
      text.append("  xyzw");
      ArrayNode quaternion = entry.putArray("quaternion_xyzw");
      for (int component = 0; component < 4; component++) {
        quaternion.add(frame.quaternion(body, component));
        text.append(String.format(Locale.ROOT, " %6.3f", frame.quaternion(body, component)));
      }
      boolean tracked = frame.isTracked(body);
      if (frame.reportsTracking() || !tracked) {
        entry.put("tracked", tracked);
      } else {
        entry.putNull("tracked");
      }
      text.append(tracked ? "" : "  LOST");
    }
    print(json, frame.bodies() == 0 ? text + "  no bodies" : text.toString());
  }

  @Override
  public void onPose(
      long sampleNs, double x, double y, double z, double qx, double qy, double qz, double qw) {
    // Frames are shown whole, whichever body is the drone.
  }

  @Override
  int doWork(long nowNs) {
    return client.doWork(nowNs);
  }

  @Override
  boolean isPreparing() {
    return false;
  }

  @Override
  String diagnosis() {
    boolean brief = client.state().atLeast(MocapState.NO_BODY);
    return (brief ? "none came within --timeout" : client.diagnosis()) + dropped();
  }

  /** NatNet's first frames can outrun the bodies' names. */
  @Override
  boolean canSummarize() {
    return !client.bodyNames().isEmpty();
  }

  @Override
  String summary() {
    return client.server() + "; bodies: " + client.bodiesSeen() + dropped();
  }

  @Override
  void close() {
    client.close();
  }

  private String dropped() {
    return client.badPackets() == 0 ? "" : "; bad packets dropped: " + client.badPackets();
  }
}
