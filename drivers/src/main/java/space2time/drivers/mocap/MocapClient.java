package space2time.drivers.mocap;

import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import space2time.drivers.io.Datagrams;
import space2time.drivers.io.Deadline;
import space2time.drivers.io.UdpDatagrams;

/**
 * Follows one rigid body on a motion capture server. It connects and reconnects by itself, has no
 * thread and reads no clock. While frames flow it neither blocks nor allocates; looking up a host's
 * name may block while it connects.
 *
 * <p>One thread owns it and calls {@link #doWork} about every millisecond. Any thread may call the
 * methods that describe it.
 */
public final class MocapClient implements AutoCloseable {
  private static final long SILENCE_NS = 500_000_000;

  private final String place;
  private final MocapListener listener;
  private final FrameClock clock = new FrameClock();
  private final BodyChoice choice;
  private final BodyTracker tracker;
  private final MocapSource source;
  private final Deadline framesGone = new Deadline();
  private final Deadline bodyGone = new Deadline();
  private final AtomicLong badPackets = new AtomicLong();
  private volatile MocapState state = MocapState.NO_SERVER;

  private MocapClient(
      String place,
      Function<MocapSource.Sink, MocapSource> factory,
      MocapSettings settings,
      MocapListener listener) {
    this.place = place;
    this.listener = listener;
    choice = new BodyChoice(settings.body());
    tracker = new BodyTracker(settings, clock, listener);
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
   * Handles what has arrived, and sends what is due.
   *
   * @return the number of messages handled; 0 means the caller may sleep. Otherwise it should call
   *     again at once, which times what has arrived
   */
  public int doWork(long nowNs) {
    clock.settle(nowNs);
    tracker.flush(nowNs);
    int work = source.poll(nowNs);
    choice.name(source.names());
    choice.expire(nowNs);
    state = judge(nowNs);
    tracker.flush(nowNs);
    return work;
  }

  public MocapState state() {
    return state;
  }

  /** The state in a sentence, with the bodies seen and the fix. It allocates. */
  public String diagnosis() {
    String body = choice.wanted();
    String text =
        switch (state) {
          case NO_SERVER -> "no mocap server answers" + place + ": " + source.adviceWithoutServer();
          case NO_FRAMES ->
              "the mocap server%s (%s) sends no frames: %s"
                  .formatted(place, source.server(), source.adviceWithoutFrames());
          case NO_BODY ->
              (body.isEmpty()
                      ? "no body is chosen"
                      : "the frames have no single body '" + body + "'")
                  + "; choose a name or id from the bodies seen: "
                  + choice.listing();
          case UNTRACKED -> "the body '" + body + "' is not tracked: " + tracker.loss();
          case TRACKING -> "tracking the body '" + body + "' (" + source.server() + ")";
        };
    return printable(text);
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
    return printable(choice.listing());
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

  private MocapState judge(long nowNs) {
    if (!source.hasServer(nowNs)) {
      return MocapState.NO_SERVER;
    } else if (framesGone.hasPassed(nowNs)) {
      return MocapState.NO_FRAMES;
    } else if (bodyGone.hasPassed(nowNs)) {
      return MocapState.NO_BODY;
    }
    return tracker.isTracking(nowNs) ? MocapState.TRACKING : MocapState.UNTRACKED;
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
      choice.name(source.names());
      int body = choice.find(frame, nowNs);
      if (body >= 0) {
        bodyGone.set(nowNs, SILENCE_NS);
        tracker.onBody(frame, body, nowNs);
      }
      listener.onFrame(frame);
    }

    @Override
    public void onEcho(long sentNs, long serverNs) {
      clock.onEcho(sentNs, serverNs);
    }

    @Override
    public void onBadPacket() {
      badPackets.incrementAndGet();
    }
  }
}
