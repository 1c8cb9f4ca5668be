package space2time.drivers.link;

import java.nio.ByteBuffer;
import java.util.List;
import space2time.drivers.io.Deadline;
import space2time.drivers.radio.DongleException;
import space2time.drivers.radio.RadioUri;

/**
 * Shares one Crazyradio among several links, one exchange in each cycle. It serves emergency stops,
 * then setpoints, then broadcast poses, and then each link in turn.
 *
 * <p>An exchange that gets no ack takes about three times as long as one that does. So a drone
 * whose last exchange failed goes after the others' setpoints, and not just before the next ones
 * are due. One that stays silent gets one try in each control period.
 */
final class SharedRadio implements Links.Group {
  /** What a link would send, from the least urgent to the most. */
  enum Need {
    NOTHING,
    TURN,
    SETPOINT,
    STOP
  }

  private static final int SILENT_AFTER_LOSSES = 3;
  private static final long REST_NS = 1_000_000;

  // Ranks, of which the highest goes first.
  private static final int TURN = 1;
  private static final int POSES = 2;
  private static final int DOUBTFUL_SETPOINT = 3;
  private static final int SETPOINT = 4;
  private static final int STOP = 5;

  /** A link with its place in the queue. */
  static final class Member {
    private final RadioUri uri;
    private final CrazyflieLink link;
    private final RadioTransport transport;
    private final boolean packs;
    private final Deadline nextTry = new Deadline();
    private boolean poseDue;
    private long lastTurn;

    /** {@code packs} says that no other drone on the channel has this one's id. */
    Member(RadioUri uri, CrazyflieLink link, boolean packs) {
      this.uri = uri;
      this.link = link;
      this.packs = packs;
      transport = (RadioTransport) link.transport();
    }
  }

  private final Dongle dongle;
  private final Member[] members;
  private final long controlPeriodNs;
  private final long posePeriodNs;
  private final ByteBuffer packet = Crtp.buffer();
  private final Deadline nextPoses = new Deadline();
  private long setpointsNs;
  private long turns;

  SharedRadio(Dongle dongle, List<Member> members, double controlHz, double poseRateHz) {
    this.dongle = dongle;
    this.members = members.toArray(Member[]::new);
    controlPeriodNs = Math.round(1e9 / controlHz);
    posePeriodNs = Math.round(1e9 / poseRateHz);
  }

  @Override
  public int doWork(long nowNs) {
    boolean poseRound = nextPoses.tick(nowNs, posePeriodNs);
    for (Member member : members) {
      member.link.poses().setPacked(member.packs && dongle.canBroadcast());
      member.link.update(nowNs);
      setpointsNs = member.link.hasNewSetpoint() ? nowNs : setpointsNs;
      member.poseDue |= poseRound;
    }
    int work = dongle.isBusy() ? 0 : serve(nowNs);
    for (Member member : members) {
      work += member.link.finish(nowNs);
    }
    return work;
  }

  @Override
  public long restNs(long nowNs) {
    return REST_NS;
  }

  private int serve(long nowNs) {
    Member best = null;
    int bestRank = 0;
    Member posed = null;
    for (Member member : members) {
      int rank = rank(member, nowNs);
      if (rank > bestRank
          || (rank == bestRank && best != null && member.lastTurn < best.lastTurn)) {
        best = member;
        bestRank = rank;
      }
      posed = posed == null && hasPose(member, nowNs) ? member : posed;
    }
    if (posed != null && bestRank < POSES) {
      broadcast(posed, nowNs);
      return 1;
    } else if (best == null) {
      return 0;
    }
    best.lastTurn = ++turns;
    best.nextTry.set(nowNs, controlPeriodNs * 3 / 4);
    best.link.transmit(nowNs);
    return 1;
  }

  private int rank(Member member, long nowNs) {
    Need need = member.link.need(nowNs);
    int losses = member.transport.losses();
    if (need == Need.NOTHING
        || (losses >= SILENT_AFTER_LOSSES && !member.nextTry.hasPassed(nowNs))) {
      return 0;
    } else if (need == Need.STOP && losses < SILENT_AFTER_LOSSES) {
      return STOP;
    } else if (losses == 0) {
      return need == Need.TURN ? TURN : SETPOINT;
    }
    long untilSetpointsNs = controlPeriodNs - Math.floorMod(nowNs - setpointsNs, controlPeriodNs);
    long guardNs = Math.min(RadioBudget.failedExchangeNs(member.uri), controlPeriodNs / 2);
    // The setpoints may also be a little late.
    boolean late =
        nowNs - setpointsNs >= controlPeriodNs && controlPeriodNs - untilSetpointsNs < guardNs;
    if (untilSetpointsNs <= guardNs || late) {
      return 0;
    }
    return need == Need.TURN ? TURN : DOUBTFUL_SETPOINT;
  }

  private static boolean hasPose(Member member, long nowNs) {
    return member.poseDue && member.link.poses().isPackable(nowNs);
  }

  /** Sends one drone's pose, with as many others as fit and can go in the same packet. */
  private void broadcast(Member first, long nowNs) {
    boolean full = first.link.poses().isFull();
    int room = Crtp.beginPacked(packet, full);
    for (Member member : members) {
      if (room > 0
          && hasPose(member, nowNs)
          && member.link.poses().isFull() == full
          && member.uri.channel() == first.uri.channel()
          && member.uri.rateCode() == first.uri.rateCode()) {
        member.link.poses().pack(packet, (int) member.uri.address(), nowNs);
        member.poseDue = false;
        room--;
      }
    }
    try {
      dongle.radio.broadcast(first.uri, packet.flip());
    } catch (DongleException e) {
      // Each link reports the fault when it tries to open the dongle again.
      dongle.close();
    }
  }
}
