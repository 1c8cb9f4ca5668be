package space2time.daemon.proxy;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.net.StandardProtocolFamily;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.Function;
import org.agrona.CloseHelper;
import org.jspecify.annotations.Nullable;
import space2time.drivers.io.Deadline;

/** One drone's UDP port, which decides whose packets count. It serves one script at a time. */
final class ProxyPort implements AutoCloseable {
  private static final int MAX_DATAGRAMS_PER_CYCLE = 256;
  private static final int RECEIVE_BUFFER_BYTES = 1 << 20;
  private static final int MAX_REFUSED = 1024;

  /** A sender that was refused is not looked up again for this long. */
  private static final long REFUSAL_NS = 1_000_000_000;

  /** A script on the ground that has been silent for this long gives way to another. */
  private static final long YIELD_NS = 1_000_000_000;

  /** Reading the tables of sockets takes a millisecond or so, which strangers must not multiply. */
  private static final int LOOKUPS_PER_REFUSAL_TIME = 100;

  final VirtualDrone drone;

  private final DatagramChannel socket;
  private final SocketOwners owners;
  private final Consumer<String> log;
  private final Packet packet = new Packet();
  private final Set<SocketAddress> refused = new HashSet<>();
  private final Set<String> told = new HashSet<>();
  private final Deadline amnesty = new Deadline();
  private final Deadline silence = new Deadline();
  private final AtomicLong foreign = new AtomicLong();
  private @Nullable InetSocketAddress script;
  private List<SocketOwners.Owner> scriptOwners = List.of();
  private int lookups;

  /** Binds a port on loopback; 0 takes a free one. {@code drones} makes the drone for a sender. */
  ProxyPort(
      int port,
      SocketOwners owners,
      Consumer<String> log,
      Function<Consumer<ByteBuffer>, VirtualDrone> drones)
      throws IOException {
    this.owners = owners;
    this.log = log;
    socket = DatagramChannel.open(StandardProtocolFamily.INET);
    try {
      socket.setOption(StandardSocketOptions.SO_RCVBUF, RECEIVE_BUFFER_BYTES);
      socket.bind(new InetSocketAddress(InetAddress.getByAddress(new byte[] {127, 0, 0, 1}), port));
      socket.configureBlocking(false);
    } catch (IOException e) {
      socket.close();
      throw new IOException(
          "the cflib proxy cannot listen on UDP port %d (%s). Set proxy.port to another."
              .formatted(port, e.getMessage()),
          e);
    }
    drone = drones.apply(bytes -> send(bytes, script));
  }

  DatagramChannel socket() {
    return socket;
  }

  String uri() {
    return "udp://127.0.0.1:" + socket.socket().getLocalPort();
  }

  /** How many packets were dropped, for their sender or their content. Any thread may ask. */
  long dropped() {
    return foreign.get() + drone.dropped();
  }

  boolean hasScript() {
    return script != null;
  }

  /**
   * Handles what has arrived from both sides.
   *
   * @param sockets if not null, the open sockets as of just now: a script that has none is gone
   */
  void doWork(long nowNs, @Nullable List<String> sockets) throws IOException {
    InetSocketAddress watched = script;
    receive(nowNs);
    if (sockets != null && watched != null && watched.equals(script)) {
      watchScript(sockets);
    }
  }

  private void receive(long nowNs) throws IOException {
    drone.doWork(nowNs);
    if (amnesty.hasPassed(nowNs)) {
      amnesty.set(nowNs, REFUSAL_NS);
      refused.clear();
      lookups = 0;
    }
    for (int i = 0; i < MAX_DATAGRAMS_PER_CYCLE; i++) {
      SocketAddress sender = socket.receive(packet.bytes.clear());
      if (sender == null) {
        return;
      }
      packet.bytes.flip();
      if (packet.length() == 1 && packet.route() == Packet.NULL) {
        // cflib scans with this, which commands nothing.
        send(packet.bytes, sender);
      } else if (sender.equals(script) || admits((InetSocketAddress) sender, nowNs)) {
        silence.set(nowNs, YIELD_NS);
        drone.onPacket(packet);
      } else {
        foreign.incrementAndGet();
      }
    }
  }

  /** Ends the session of a script whose socket is no longer among these lines. */
  private void watchScript(List<String> sockets) throws IOException {
    // The kernel's list can skip a line while sockets come and go, so it gets a second look.
    if (isGone(sockets) && isGone(owners.read())) {
      dismiss();
    }
  }

  private boolean isGone(List<String> sockets) {
    return script != null && !SocketOwners.find(sockets, script).containsAll(scriptOwners);
  }

  void dismiss() {
    if (script != null) {
      drone.disconnect();
      script = null;
    }
  }

  @Override
  public void close() {
    CloseHelper.quietClose(socket);
  }

  /** Returns whether the sender of the packet has become the script. */
  private boolean admits(InetSocketAddress sender, long nowNs) throws IOException {
    if (packet.length() == 0 || packet.length() > Packet.MAX_BYTES) {
      return false;
    }
    boolean stops = VirtualDrone.isEmergencyStop(packet);
    if ((refused.contains(sender) && !stops) || lookups++ >= LOOKUPS_PER_REFUSAL_TIME) {
      return false;
    }
    List<String> sockets = owners.read();
    List<SocketOwners.Owner> found = SocketOwners.find(sockets, sender);
    if (found.isEmpty()) {
      return refuse(sender, "");
    } else if (!found.stream().allMatch(owner -> owners.mayControl(owner.uid()))) {
      return refuse(
          sender,
          "packets from user "
              + found.get(0).uid()
              + " are dropped: that user cannot use the control socket");
    }
    watchScript(sockets);
    if (script != null && (drone.isFlying() || !silence.hasPassed(nowNs))) {
      if (stops) {
        drone.emergencyStop();
      }
      return refuse(sender, stops ? "" : "a second script is ignored while the first is connected");
    }
    dismiss();
    script = sender;
    scriptOwners = found;
    drone.connect();
    return true;
  }

  private boolean refuse(SocketAddress sender, String sentence) {
    if (refused.size() < MAX_REFUSED) {
      refused.add(sender);
    }
    if (!sentence.isEmpty() && told.size() < MAX_REFUSED && told.add(sentence)) {
      log.accept(sentence);
    }
    return false;
  }

  private void send(ByteBuffer bytes, @Nullable SocketAddress to) {
    try {
      if (to != null) {
        socket.send(bytes, to);
      }
    } catch (IOException e) {
      foreign.incrementAndGet();
    }
  }
}
