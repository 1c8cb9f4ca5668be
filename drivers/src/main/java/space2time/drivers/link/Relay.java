package space2time.drivers.link;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Lets one other thread talk to the drone beside the link's own traffic. Its packets go out when
 * nothing else is due. It is given the drone's packets that the link has no use for: replies, the
 * console, and the data of log blocks from {@link #FIRST_LOG_BLOCK} up.
 *
 * <p>Nothing is checked or repeated here. Neither thread waits or allocates, and a full queue
 * drops.
 */
public final class Relay {
  /** The link's own log blocks have lower ids. */
  public static final int FIRST_LOG_BLOCK = 0x80;

  /**
   * An entry of a table of contents, whose place in the list is its id.
   *
   * @param name {@code group.name}
   * @param type the firmware's type byte, flags included
   */
  public record Variable(String name, int type) {}

  private final PacketRing uplink = new PacketRing(16);
  private final PacketRing downlink = new PacketRing(512);
  private final AtomicLong connections = new AtomicLong();
  private volatile List<Variable> parameters = List.of();
  private volatile List<Variable> logVariables = List.of();
  private volatile boolean connected;
  private volatile Runnable onSend = () -> {};

  final Sender sender =
      new Sender() {
        @Override
        public boolean next(ByteBuffer packet, long nowNs) {
          return connected && uplink.peek(packet);
        }

        @Override
        public void onDelivered(long nowNs) {
          uplink.remove();
        }
      };

  /** Makes one that no link serves yet. */
  public Relay() {}

  /** Queues the bytes up to the limit, at most 31, and returns whether there was room. */
  public boolean send(ByteBuffer packet) {
    boolean queued = uplink.offer(packet);
    onSend.run();
    return queued;
  }

  /** Sets what wakes the link's thread when a packet waits. */
  public void onSend(Runnable wake) {
    onSend = wake;
  }

  /** Replaces the content of a buffer of 32 bytes with the next packet; false if none waits. */
  public boolean receive(ByteBuffer packet) {
    boolean any = downlink.peek(packet);
    if (any) {
      downlink.remove();
    }
    return any;
  }

  /** Whether the link has finished its own requests, so that packets go out. */
  public boolean isConnected() {
    return connected;
  }

  /** How often the link has connected. Each time it deletes all log blocks. */
  public long connections() {
    return connections.get();
  }

  /** The drone's parameters; empty before the first connection. */
  public List<Variable> parameters() {
    return parameters;
  }

  /** The drone's log variables; empty before the first connection. */
  public List<Variable> logVariables() {
    return logVariables;
  }

  /** Takes the tables of a drone whose log blocks have just been deleted. */
  void onConnection(Toc parameterTable, Toc logTable) {
    // What still waits was checked against other tables, or meant for blocks that are gone.
    uplink.clear();
    parameters = parameterTable.variables();
    logVariables = logTable.variables();
    connections.incrementAndGet();
  }

  void setConnected(boolean ready) {
    if (connected != ready) {
      connected = ready;
    }
  }

  void onPacket(ByteBuffer packet) {
    downlink.offer(packet);
  }
}
