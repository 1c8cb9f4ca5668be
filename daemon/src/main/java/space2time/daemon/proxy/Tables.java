package space2time.daemon.proxy;

import java.nio.charset.StandardCharsets;
import java.util.List;
import space2time.drivers.link.Relay;

/**
 * Serves the two tables of contents. Their thousand entries come from the link's copy, which saves
 * a script as many trips over the radio.
 *
 * <pre>
 * info | 03 |             passed on
 * item | 02 | u16 id |    answer | 02 | id | type | group 00 name 00 |
 * </pre>
 */
final class Tables {
  private static final int ITEM = 2;
  private static final int INFO = 3;

  private Tables() {}

  /** Returns false if the request is malformed. */
  static boolean answer(
      Packet request, List<Relay.Variable> table, DroneRequests drone, Client client) {
    if (request.command() == INFO) {
      drone.pass(request, 1);
      return true;
    } else if (request.command() != ITEM || request.length() < 4) {
      return false;
    }
    Packet reply = client.reply().begin(request, 2);
    if (request.u16(2) < table.size()) {
      Relay.Variable variable = table.get(request.u16(2));
      byte[] name =
          (variable.name() + ".").replace('.', '\0').getBytes(StandardCharsets.ISO_8859_1);
      reply.begin(request, 4).add(variable.type());
      reply.add(name, 0, Math.min(name.length, Packet.MAX_BYTES - reply.length()));
    }
    client.send(reply);
    return true;
  }
}
