package space2time.bench;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.net.StandardProtocolFamily;
import java.net.URI;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.DatagramChannel;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.locks.LockSupport;
import org.HdrHistogram.Histogram;
import org.HdrHistogram.Recorder;
import org.agrona.CloseHelper;
import org.jspecify.annotations.Nullable;
import space2time.drivers.emulator.EmulatorServer;

/**
 * Stands between a daemon and its emulator, and times from each frame that it hands the daemon to
 * the next setpoint. Half a period after each frame it does the same with a {@link Relay}, so both
 * meet the same machine in the same seconds.
 *
 * <pre>
 * emulator -- frame --&gt; tap --&gt; daemon -- setpoint --&gt; tap --&gt; emulator
 *                       tap --&gt; relay ----------------&gt; tap
 * </pre>
 */
final class Wiretap implements AutoCloseable {
  private static final int WARM_UP_ROUNDS = 20_000;
  private static final int NATNET_FRAME = 7;
  private static final int CRTP_PORT_MASK = 0xF0;
  private static final int CRTP_COMMANDER = 0x30;
  private static final int CRTP_GENERIC_COMMANDER = 0x70;

  /** Times from stimuli to the next response. Each stimulus counts, so a stall shows in full. */
  static final class Stopwatch {
    private final Queue<Long> waitingNs = new ConcurrentLinkedQueue<>();
    private final Recorder recorder = new Recorder(3);

    void start(long nowNs) {
      waitingNs.add(nowNs);
    }

    void stop(long nowNs) {
      for (Long ns = waitingNs.peek(); ns != null && ns - nowNs <= 0; ns = waitingNs.peek()) {
        recorder.recordValue(nowNs - waitingNs.remove());
      }
    }

    /** What was recorded since the last call. */
    Histogram take() {
      return recorder.getIntervalHistogram();
    }
  }

  final Stopwatch daemon = new Stopwatch();
  final Stopwatch relay = new Stopwatch();
  private final List<DatagramChannel> sockets = new ArrayList<>();
  private final DatagramChannel mocapFront = socket();
  private final DatagramChannel mocapBack = socket();
  private final DatagramChannel droneFront = socket();
  private final DatagramChannel droneBack = socket();
  private final DatagramChannel relayFront = socket();
  private final Process relayProcess;
  private final InetSocketAddress relayAddress;
  private final long periodNs;
  private volatile @Nullable SocketAddress mocapClient;
  private volatile @Nullable SocketAddress pilot;
  private volatile long frameNs;
  private volatile int frameBytes;

  private interface Loop {
    void run() throws IOException;
  }

  private interface Handler {
    void accept(ByteBuffer datagram, SocketAddress sender, long arrivalNs) throws IOException;
  }

  Wiretap(EmulatorServer emulator, double mocapHz) throws IOException {
    periodNs = Math.round(1e9 / mocapHz);
    relayProcess = DaemonProcess.java(Relay.class, "" + relayFront.socket().getLocalPort());
    relayAddress =
        loopback(Integer.parseInt(relayProcess.inputReader(StandardCharsets.UTF_8).readLine()));
    InetSocketAddress mocap = loopback(URI.create(emulator.mocapUri()).getPort());
    InetSocketAddress drone = loopback(URI.create(emulator.droneUri()).getPort());
    serve(
        mocapFront,
        (datagram, sender, arrivalNs) -> {
          mocapClient = sender;
          mocapBack.send(datagram, mocap);
        });
    serve(mocapBack, (datagram, sender, arrivalNs) -> fromMocap(datagram));
    serve(
        droneFront,
        (datagram, sender, arrivalNs) -> {
          int port = datagram.get(0) & CRTP_PORT_MASK;
          if (port == CRTP_COMMANDER || port == CRTP_GENERIC_COMMANDER) {
            daemon.stop(arrivalNs);
          }
          pilot = sender;
          droneBack.send(datagram, drone);
        });
    serve(droneBack, (datagram, sender, arrivalNs) -> droneFront.send(datagram, pilot));
    warmUpRelay();
    serve(relayFront, (datagram, sender, arrivalNs) -> relay.stop(arrivalNs));
    start(this::probeRelay);
  }

  String droneUri() {
    return "udp://127.0.0.1:" + droneFront.socket().getLocalPort();
  }

  String mocapUri() {
    return "natnet://127.0.0.1:" + mocapFront.socket().getLocalPort();
  }

  private void fromMocap(ByteBuffer datagram) throws IOException {
    if (datagram.getShort(0) == NATNET_FRAME) {
      frameBytes = datagram.limit();
      frameNs = System.nanoTime();
      daemon.start(frameNs);
    }
    mocapFront.send(datagram, mocapClient);
  }

  /** So that neither the relay nor this side's sockets run in the interpreter. */
  private void warmUpRelay() throws IOException {
    ByteBuffer datagram = ByteBuffer.allocateDirect(1 << 16);
    for (int i = 0; i < WARM_UP_ROUNDS; i++) {
      mocapFront.send(datagram.clear().limit(1), relayAddress);
      relayFront.receive(datagram.clear());
      relay.start(System.nanoTime());
      relay.stop(System.nanoTime());
    }
  }

  private void probeRelay() throws IOException {
    ByteBuffer datagram = ByteBuffer.allocateDirect(1 << 16);
    while (true) {
      LockSupport.parkNanos(
          periodNs - Math.floorMod(System.nanoTime() - frameNs - periodNs / 2, periodNs));
      relay.start(System.nanoTime());
      mocapFront.send(datagram.clear().limit(frameBytes), relayAddress);
    }
  }

  private static void serve(DatagramChannel socket, Handler handler) {
    ByteBuffer datagram = ByteBuffer.allocateDirect(1 << 16).order(ByteOrder.LITTLE_ENDIAN);
    start(
        () -> {
          while (true) {
            SocketAddress sender = socket.receive(datagram.clear());
            handler.accept(datagram.flip(), sender, System.nanoTime());
          }
        });
  }

  private static void start(Loop loop) {
    Thread thread =
        new Thread(
            () -> {
              try {
                loop.run();
              } catch (IOException e) {
                if (!(e instanceof ClosedChannelException)) {
                  throw new UncheckedIOException(e);
                }
              }
            },
            "tap");
    thread.setDaemon(true);
    thread.start();
  }

  private DatagramChannel socket() throws IOException {
    DatagramChannel socket = open();
    sockets.add(socket);
    return socket;
  }

  static DatagramChannel open() throws IOException {
    return DatagramChannel.open(StandardProtocolFamily.INET).bind(loopback(0));
  }

  static InetSocketAddress loopback(int port) {
    return new InetSocketAddress(InetAddress.getLoopbackAddress(), port);
  }

  @Override
  public void close() {
    relayProcess.destroyForcibly();
    CloseHelper.quietCloseAll(sockets);
  }
}
