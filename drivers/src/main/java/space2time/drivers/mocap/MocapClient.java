package space2time.drivers.mocap;

import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import space2time.drivers.io.Datagrams;
import space2time.drivers.io.Deadline;
import space2time.drivers.io.UdpDatagrams;

/**
 * Follows a rigid body on a motion capture server, and any others given to {@link #follow}. It
 * connects and reconnects by itself, has no thread and reads no clock. While frames flow it neither
 * blocks nor allocates; looking up a host's name may block while it connects.
 *
 * <p>One thread owns it and calls {@link #doWork} when a message arrives, and at least every 20 ms.
 * Any thread may call the methods that describe it.
 */
public final class MocapClient implements AutoCloseable {
  static final long SILENCE_NS = 500_000_000;

  private final String place;
  private final MocapListener listener;
  private final MocapSettings settings;
  private final TrackedBody first;
  private final MocapSource source;
  private final Deadline framesGone = new Deadline();

  private final AtomicLong badPackets = new AtomicLong();
  private TrackedBody[] bodies = {};

  private MocapClient(
      String place,
      Function<MocapSource.Sink, MocapSource> factory,
      MocapSettings settings,
      MocapListener listener) {
    this.place = place;
    this.listener = listener;
    this.settings = settings;
    first = follow(settings.body(), listener);
    source = factory.apply(new Arrivals());
  }

  /**
   * A client of {@code natnet://}, {@code natnet+multicast://}, {@code vrpn://} or {@code
   * qualisys://HOST[:PORT]}. A server that is absent is no error: the client waits for it.
   *
   * @throws IllegalArgumentException if the URI is malformed
   */
  public static MocapClient open(String uri, MocapSettings settings, MocapListener listener) {
    MocapUri parsed = MocapUri.parse(uri);
    String place = " at " + parsed.address().getHostString() + ":" + parsed.address().getPort();
    return new MocapClient(place, sink -> connect(parsed, sink), settings, listener);
  }

  /** A unicast NatNet client over the given datagrams, such as the emulator's. */
  public static MocapClient natNet(
      Datagrams server, MocapSettings settings, MocapListener listener) {
    return new MocapClient(
        "", sink -> new NatNetSource(server, new NatNetDataPort(null), sink), settings, listener);
  }

  /** Throws the {@link IllegalArgumentException} that {@link #open} would. */
  public static void checkUri(String uri) {
    MocapUri.parse(uri);
  }

  /**
   * Follows one more body of the same stream, by name or id. Call it before {@link #doWork}. Only
   * the client's own listener hears of whole frames.
   */
  public TrackedBody follow(String body, MocapListener poses) {
    TrackedBody added = new TrackedBody(this, body, settings, poses);
    bodies = Arrays.copyOf(bodies, bodies.length + 1);
    bodies[bodies.length - 1] = added;
    return added;
  }

  /** The body that the settings name, which {@link #state} and {@link #diagnosis} describe. */
  public TrackedBody body() {
    return first;
  }

  /**
   * Handles what has arrived, and sends what is due.
   *
   * @return the number of messages handled; 0 means the caller may sleep. Otherwise it should call
   *     again at once, which times what has arrived
   */
  public int doWork(long nowNs) {
    for (TrackedBody body : bodies) {
      body.beforePoll(nowNs);
    }
    int work = source.poll(nowNs);
    MocapState stream = judge(nowNs);
    for (TrackedBody body : bodies) {
      body.afterPoll(stream, source.names(), nowNs);
    }
    return work;
  }

  public MocapState state() {
    return first.state();
  }

  /** The state in a sentence, with the bodies seen and the fix. It allocates. */
  public String diagnosis() {
    return first.diagnosis();
  }

  /** The server's program and protocol version, as far as they are known. */
  public String server() {
    return printable(source.server());
  }

  /** The names that the server gives its bodies, by id. They may hold any character. */
  public Map<Integer, String> bodyNames() {
    return source.names();
  }

  /** The bodies that the server has named or sent, for a person to choose from. It allocates. */
  public String bodiesSeen() {
    return printable(first.choice.listing());
  }

  /** A server's text without the characters that would steer a terminal or split a log's line. */
  public static String printable(String text) {
    return text.replaceAll("[\\p{Cc}\\p{Cf}]", "?");
  }

  /** How many messages were dropped as malformed. */
  public long badPackets() {
    return badPackets.get();
  }

  /** Takes leave of the server. Called by the owning thread, or after it has ended. */
  @Override
  public void close() {
    source.close();
  }

  /** Cause and fix of a server that is absent or sends no frames. */
  String streamProblem(MocapState state) {
    return state == MocapState.NO_SERVER
        ? "no mocap server answers" + place + ": " + source.adviceWithoutServer()
        : "the mocap server%s (%s) sends no frames: %s"
            .formatted(place, source.server(), source.adviceWithoutFrames());
  }

  private MocapState judge(long nowNs) {
    if (!source.hasServer(nowNs)) {
      return MocapState.NO_SERVER;
    }
    return framesGone.hasPassed(nowNs) ? MocapState.NO_FRAMES : MocapState.NO_BODY;
  }

  private static MocapSource connect(MocapUri uri, MocapSource.Sink sink) {
    return switch (uri.protocol()) {
      case NATNET, NATNET_MULTICAST ->
          new NatNetSource(new UdpDatagrams(uri.address()), new NatNetDataPort(uri), sink);
      case VRPN -> new VrpnSource(new TcpStream(uri.address()), sink);
      case QUALISYS -> new QualisysSource(new TcpStream(uri.address()), sink);
    };
  }

  private final class Arrivals implements MocapSource.Sink {
    @Override
    public void onFrame(MocapFrame frame, long nowNs) {
      framesGone.set(nowNs, SILENCE_NS);
      for (TrackedBody body : bodies) {
        body.onFrame(frame, source.names(), nowNs);
      }
      listener.onFrame(frame);
    }

    @Override
    public void onEcho(long sentNs, long serverNs) {
      for (TrackedBody body : bodies) {
        body.clock.onEcho(sentNs, serverNs);
      }
    }

    @Override
    public void onBadPacket() {
      badPackets.incrementAndGet();
    }
  }
}
