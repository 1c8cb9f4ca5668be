package space2time.drivers.mocap;

import java.util.Map;
import space2time.drivers.io.Deadline;

/**
 * One rigid body that a {@link MocapClient} follows. Each has its own clock, because VRPN reports
 * and stamps bodies one at a time. The client's thread owns it; any may call the public methods.
 */
public final class TrackedBody {
  final BodyChoice choice;
  final FrameClock clock = new FrameClock();

  private final MocapClient client;
  private final BodyTracker tracker;
  private final Deadline gone = new Deadline();
  private volatile MocapState state = MocapState.NO_SERVER;

  TrackedBody(MocapClient client, String body, MocapSettings settings, MocapListener listener) {
    this.client = client;
    choice = new BodyChoice(body);
    tracker = new BodyTracker(settings, clock, listener);
  }

  public MocapState state() {
    return state;
  }

  /** The state in a sentence, with the bodies seen and the fix. It allocates. */
  public String diagnosis() {
    String body = choice.wanted();
    MocapState current = state;
    String text =
        switch (current) {
          case NO_SERVER, NO_FRAMES -> client.streamProblem(current);
          case NO_BODY ->
              (body.isEmpty()
                      ? "no body is chosen"
                      : "the frames have no single body '" + body + "'")
                  + "; choose a name or id from the bodies seen: "
                  + choice.listing();
          case UNTRACKED -> "the body '" + body + "' is not tracked: " + tracker.loss();
          case TRACKING -> "tracking the body '" + body + "' (" + client.server() + ")";
        };
    return MocapClient.printable(text);
  }

  void beforePoll(long nowNs) {
    clock.settle(nowNs);
    tracker.flush(nowNs);
  }

  void onFrame(MocapFrame frame, Map<Integer, String> names, long nowNs) {
    choice.name(names);
    int body = choice.find(frame, nowNs);
    if (body >= 0) {
      gone.set(nowNs, MocapClient.SILENCE_NS);
      tracker.onBody(frame, body, nowNs);
    }
  }

  /** {@code stream} is the state that the stream has reached, whatever its bodies. */
  void afterPoll(MocapState stream, Map<Integer, String> names, long nowNs) {
    choice.name(names);
    choice.expire(nowNs);
    MocapState next = stream;
    if (stream == MocapState.NO_BODY && !gone.hasPassed(nowNs)) {
      next = tracker.isTracking(nowNs) ? MocapState.TRACKING : MocapState.UNTRACKED;
    }
    if (next != state) {
      state = next;
    }
    tracker.flush(nowNs);
  }
}
