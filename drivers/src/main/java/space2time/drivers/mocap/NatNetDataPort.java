package space2time.drivers.mocap;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;
import space2time.drivers.io.UdpDatagrams;

/**
 * NatNet's second socket. Multicast frames arrive here. Unicast frames go to the socket that
 * connected, so it is opened for them only if a server that has answered sends none there.
 */
final class NatNetDataPort {
  private static final int DEFAULT_PORT = 1511;
  private static final String DEFAULT_GROUP = "239.255.42.99";

  private final @Nullable MocapUri uri;
  private volatile @Nullable UdpDatagrams socket;
  private int port;
  private String group = "";

  /** Without an address, as in simulated time, it never opens. */
  NatNetDataPort(@Nullable MocapUri uri) {
    this.uri = uri;
  }

  boolean isMulticast() {
    return uri != null && uri.protocol() == MocapUri.Protocol.NATNET_MULTICAST;
  }

  /** Listens where the address says, else where the server says, else at Motive's defaults. */
  void listen(@Nullable NatNetServerInfo info) {
    boolean unicastServer = info != null && info.group().isEmpty();
    if (uri == null || !(isMulticast() || unicastServer)) {
      return;
    }
    int announcedPort = info == null || info.dataPort() == 0 ? DEFAULT_PORT : info.dataPort();
    String announcedGroup = info == null || !isGroup(info.group()) ? DEFAULT_GROUP : info.group();
    int wantedPort = uri.dataPort() == 0 ? announcedPort : uri.dataPort();
    String wantedGroup = !isMulticast() ? "" : uri.group().isEmpty() ? announcedGroup : uri.group();
    InetSocketAddress server = uri.address();
    if (!isMulticast() && wantedPort == server.getPort()) {
      // On one machine that would take the server's own port.
      return;
    }
    UdpDatagrams current = socket;
    if (current == null || wantedPort != port || !wantedGroup.equals(group)) {
      close();
      port = wantedPort;
      group = wantedGroup;
      current = new UdpDatagrams(server, port, group.isEmpty() ? null : literal(group));
      socket = current;
    }
    current.open();
  }

  boolean receive(ByteBuffer datagram) {
    UdpDatagrams current = socket;
    return current != null && current.receive(datagram);
  }

  /** Why frames may be missing. Any thread may ask. */
  String advice(@Nullable NatNetServerInfo info) {
    UdpDatagrams current = socket;
    if (info != null && !isMulticast() && !info.group().isEmpty()) {
      return "it streams by multicast; begin the address with natnet+multicast://, or set Motive's"
          + " Transmission Type to Unicast";
    } else if (info != null && isMulticast() && info.dataPort() != 0 && info.group().isEmpty()) {
      return "it streams by unicast; begin the address with natnet://";
    } else if (current != null && !current.problem().isEmpty()) {
      return "the data port cannot be opened: " + current.problem();
    }
    return "put Motive in Live mode, check that its Transmission Type is "
        + (isMulticast() ? "Multicast" : "Unicast")
        + ", and let UDP from it through this machine's firewall";
  }

  void close() {
    UdpDatagrams current = socket;
    if (current != null) {
      current.close();
    }
  }

  /** Whether the text is an IPv4 multicast address in dotted form. */
  static boolean isGroup(String text) {
    return text.matches("2(2[4-9]|3[0-9])(\\.(25[0-5]|2[0-4][0-9]|1[0-9][0-9]|[1-9]?[0-9])){3}");
  }

  private static InetAddress literal(String address) {
    try {
      return InetAddress.getByName(address);
    } catch (UnknownHostException e) {
      throw new IllegalStateException(address + " was checked to need no look-up", e);
    }
  }
}
