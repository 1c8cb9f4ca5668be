package space2time.drivers.mocap;

import java.net.InetSocketAddress;
import space2time.drivers.io.Endpoint;

/**
 * A mocap server's address.
 *
 * @param group NatNet's multicast group; empty to take the server's word
 * @param dataPort NatNet's data port; 0 to take the server's word
 */
record MocapUri(Protocol protocol, InetSocketAddress address, String group, int dataPort) {
  private static final String EXAMPLES =
      "natnet://192.168.1.10:1510, natnet+multicast://HOST, vrpn://HOST:3883 or"
          + " qualisys://HOST:22223";

  /** What the scheme selects. */
  enum Protocol {
    NATNET(1510),
    NATNET_MULTICAST(1510),
    VRPN(3883),
    QUALISYS(22_223);

    private final int defaultPort;

    Protocol(int defaultPort) {
      this.defaultPort = defaultPort;
    }
  }

  static MocapUri parse(String uri) {
    Endpoint endpoint = Endpoint.parse(uri, EXAMPLES);
    Protocol protocol =
        switch (endpoint.scheme()) {
          case "natnet" -> Protocol.NATNET;
          case "natnet+multicast" -> Protocol.NATNET_MULTICAST;
          case "vrpn" -> Protocol.VRPN;
          case "qualisys" -> Protocol.QUALISYS;
          default -> throw malformed(uri, "is not a mocap server's address; write " + EXAMPLES);
        };
    boolean multicast = protocol == Protocol.NATNET_MULTICAST;
    String group = "";
    int dataPort = 0;
    for (String option : endpoint.query().split("&", -1)) {
      String value = option.substring(option.indexOf('=') + 1);
      if (multicast && option.startsWith("group=")) {
        group = value;
        if (!NatNetDataPort.isGroup(group)) {
          throw malformed(uri, "needs a group from 224.0.0.0 to 239.255.255.255");
        }
      } else if ((multicast || protocol == Protocol.NATNET) && option.startsWith("data_port=")) {
        dataPort = value.matches("[0-9]{1,5}") ? Integer.parseInt(value) : 0;
        if (dataPort < 1 || dataPort > 65_535) {
          throw malformed(uri, "needs a data_port between 1 and 65535");
        }
      } else if (!option.isEmpty()) {
        throw malformed(
            uri,
            "has the unknown option '%s'; natnet takes data_port=N, and natnet+multicast group=ADDRESS too"
                .formatted(option));
      }
    }
    return new MocapUri(protocol, endpoint.address(protocol.defaultPort), group, dataPort);
  }

  private static IllegalArgumentException malformed(String uri, String reason) {
    return new IllegalArgumentException("'" + uri + "' " + reason);
  }
}
