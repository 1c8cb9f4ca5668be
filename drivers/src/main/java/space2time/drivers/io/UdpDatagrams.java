package space2time.drivers.io;

import java.io.IOException;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.NetworkInterface;
import java.net.SocketAddress;
import java.net.StandardProtocolFamily;
import java.net.StandardSocketOptions;
import java.net.UnknownHostException;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import org.agrona.CloseHelper;
import org.jspecify.annotations.Nullable;

/**
 * A UDP socket that talks to one host, and takes its datagrams from any source port. It is bound to
 * the interface that reaches that host. It opens on first use and again after an error. With direct
 * buffers and a steady sender it does not allocate. Owned by one thread.
 */
public final class UdpDatagrams implements Datagrams {
  private static final int RECEIVE_BUFFER_BYTES = 1 << 20;
  private static final int MAX_STRANGERS_PER_CALL = 64;

  private final InetSocketAddress name;
  private final int localPort;
  private final @Nullable InetAddress group;
  private @Nullable InetSocketAddress peer;
  private @Nullable DatagramChannel channel;
  private volatile String problem = "";

  /** A socket on a free local port. */
  public UdpDatagrams(InetSocketAddress peer) {
    this(peer, 0, null);
  }

  /**
   * A socket on a given local port. It shares the port only if it joins a group: of two sockets on
   * a unicast port, the later would take every datagram from the earlier.
   */
  public UdpDatagrams(InetSocketAddress peer, int localPort, @Nullable InetAddress group) {
    this.name = peer;
    this.localPort = localPort;
    this.group = group;
  }

  /** Opens the socket unless it is open; see {@link #problem()} when that fails. */
  public void open() {
    if (channel != null) {
      return;
    }
    try {
      InetSocketAddress resolved =
          new InetSocketAddress(ipv4(name.getHostString()), name.getPort());
      InetAddress local = localAddressToward(resolved);
      DatagramChannel opened = DatagramChannel.open(StandardProtocolFamily.INET);
      channel = opened;
      peer = resolved;
      opened.configureBlocking(false);
      opened.setOption(StandardSocketOptions.SO_RCVBUF, RECEIVE_BUFFER_BYTES);
      opened.setOption(StandardSocketOptions.SO_REUSEADDR, group != null);
      opened.bind(new InetSocketAddress(group == null ? local : group, localPort));
      if (group != null) {
        opened.join(group, NetworkInterface.getByInetAddress(local));
      }
      Waiter.watch(opened);
      problem = "";
    } catch (IOException e) {
      fail(e);
    }
  }

  @Override
  public void send(ByteBuffer datagram) {
    open();
    try {
      if (channel != null) {
        channel.send(datagram, peer);
      }
    } catch (IOException e) {
      fail(e);
    }
  }

  @Override
  public boolean receive(ByteBuffer datagram) {
    if (channel == null || peer == null) {
      return false;
    }
    try {
      for (int i = 0; i < MAX_STRANGERS_PER_CALL; i++) {
        SocketAddress source = channel.receive(datagram.clear());
        if (source == null) {
          return false;
        }
        if (((InetSocketAddress) source).getAddress().equals(peer.getAddress())) {
          datagram.flip();
          return true;
        }
      }
    } catch (IOException e) {
      fail(e);
    }
    return false;
  }

  @Override
  public String problem() {
    return problem;
  }

  @Override
  public void close() {
    CloseHelper.quietClose(channel);
    channel = null;
  }

  private void fail(IOException e) {
    problem = e instanceof UnknownHostException ? "unknown host" : String.valueOf(e.getMessage());
    close();
  }

  /** The address that a socket for this host sends to. */
  public static InetAddress ipv4(String host) throws UnknownHostException {
    for (InetAddress address : InetAddress.getAllByName(host)) {
      if (address instanceof Inet4Address) {
        return address;
      }
    }
    throw new UnknownHostException(host);
  }

  /** Connecting a UDP socket sends nothing; it only consults the routing table. */
  private static InetAddress localAddressToward(InetSocketAddress peer) throws IOException {
    try (DatagramChannel route = DatagramChannel.open(StandardProtocolFamily.INET)) {
      return ((InetSocketAddress) route.connect(peer).getLocalAddress()).getAddress();
    }
  }
}
