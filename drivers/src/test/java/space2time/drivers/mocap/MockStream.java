package space2time.drivers.mocap;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Random;
import java.util.function.Function;

/** A TCP server's end of the wire and its client, in simulated time. */
final class MockStream implements ByteStream, MocapSource.Sink {
  final Heard heard = new Heard();
  final ByteArrayOutputStream written = new ByteArrayOutputStream();
  final MocapSource source;
  int connections;
  int badPackets;
  int mostBytesPerRead = Integer.MAX_VALUE;
  long exposureNs;
  boolean playback;

  private final Deque<Byte> pending = new ArrayDeque<>();
  private boolean connected;
  private long nowNs;

  MockStream(Function<MockStream, MocapSource> protocol) {
    source = protocol.apply(this);
    run(2);
  }

  MockStream serve(byte[]... messages) {
    for (byte[] message : messages) {
      for (byte each : message) {
        pending.add(each);
      }
    }
    while (connected && !pending.isEmpty()) {
      run(1);
    }
    return run(1);
  }

  MockStream run(int durationMs) {
    for (int i = 0; i < durationMs; i++) {
      nowNs += MockMotive.MS;
      source.poll(nowNs);
    }
    return this;
  }

  /** Ends the connection, and waits for the next. */
  void reconnect() {
    close();
    while (!connected) {
      nowNs += 100 * MockMotive.MS;
      run(2);
    }
    run(1);
  }

  boolean hasServer() {
    return source.hasServer(nowNs);
  }

  @Override
  public void open() {
    connections++;
    connected = true;
    pending.clear();
    written.reset();
  }

  @Override
  public boolean isConnected() {
    return connected;
  }

  @Override
  public int read(ByteBuffer into) {
    int bytes = Math.min(mostBytesPerRead, Math.min(into.remaining(), pending.size()));
    for (int i = 0; i < bytes; i++) {
      into.put(pending.remove());
    }
    return bytes;
  }

  @Override
  public void write(ByteBuffer message) {
    while (message.hasRemaining()) {
      written.write(message.get());
    }
  }

  @Override
  public String problem() {
    return "";
  }

  @Override
  public void close() {
    connected = false;
  }

  @Override
  public void onFrame(MocapFrame frame, long atNs) {
    heard.onFrame(frame);
    exposureNs = frame.exposureNs;
    playback = frame.playback;
  }

  @Override
  public void onEcho(long sentNs, long serverNs) {
    throw new AssertionError("only NatNet has echoes");
  }

  @Override
  public void onBadPacket() {
    badPackets++;
  }

  /**
   * Mangles one message of the conversation each time, then checks that a sound one still works.
   */
  void assertSurvivesMangling(byte[]... conversation) {
    Random random = new Random(7);
    for (int i = 0; i < 1500; i++) {
      byte[][] damaged = conversation.clone();
      int victim = random.nextInt(damaged.length);
      damaged[victim] = Bytes.mangle(damaged[victim], random);
      serve(damaged).reconnect();
    }
    assertThat(badPackets).isGreaterThan(300);
    heard.frames.clear();
    assertThat(serve(conversation).heard.frames).hasSize(1);
  }
}
