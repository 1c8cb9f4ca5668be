package space2time.daemon.proxy;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.Set;
import java.util.function.Consumer;

/** The way back to the script, and to the person who runs it. */
final class Client {
  /** What the drone said before anyone listened is kept up to this many packets. */
  private static final int CONSOLE_BACKLOG = 128;

  private static final int MAX_NOTICES = 256;

  private final Consumer<ByteBuffer> socket;
  private final Consumer<String> log;
  private final Packet reply = new Packet();
  private final Deque<Packet> console = new ArrayDeque<>();
  private final Set<String> told = new HashSet<>();
  private boolean connected;

  Client(Consumer<ByteBuffer> socket, Consumer<String> log) {
    this.socket = socket;
    this.log = log;
  }

  void connect() {
    connected = true;
    told.clear();
    console.forEach(this::send);
    console.clear();
  }

  void disconnect() {
    connected = false;
  }

  /** A packet to fill and {@link #send}. It is reused. */
  Packet reply() {
    return reply;
  }

  void send(Packet packet) {
    if (connected) {
      socket.accept(packet.bytes.position(0));
    } else if (packet.route() == Packet.CONSOLE && console.size() < CONSOLE_BACKLOG) {
      console.add(packet.copy());
    }
  }

  /** Says something in the daemon's log and on the script's console, once a connection. */
  void tellOnce(String sentence) {
    if (told.size() < MAX_NOTICES && told.add(sentence)) {
      tell(sentence);
    }
  }

  void tell(String sentence) {
    log.accept(sentence);
    byte[] text = ("space2time: " + sentence + "\n").getBytes(StandardCharsets.US_ASCII);
    Packet line = new Packet();
    for (int at = 0; connected && at < text.length; at += Packet.MAX_BYTES - 1) {
      send(
          line.begin(Packet.CONSOLE)
              .add(text, at, Math.min(Packet.MAX_BYTES - 1, text.length - at)));
    }
  }
}
