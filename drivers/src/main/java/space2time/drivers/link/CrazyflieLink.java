package space2time.drivers.link;

import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import space2time.drivers.io.Deadline;
import space2time.drivers.io.Endpoint;
import space2time.drivers.io.UdpDatagrams;
import space2time.drivers.radio.DongleException;
import space2time.drivers.radio.LibUsbDongle;
import space2time.drivers.radio.RadioUri;
import space2time.drivers.radio.UsbDongle;

/**
 * The link to one Crazyflie. It connects, prepares the drone, reports telemetry and reconnects by
 * itself. It has no thread and reads no clock, and once connected it does not allocate.
 *
 * <p>One thread owns it and calls {@link #doWork} when a datagram or a command arrives, and at the
 * latest after {@link #restNs}. One thread may call {@link #setpoint} and one {@link #forwardPose};
 * any may call the rest. None of those calls waits, and a newer value replaces one that has not
 * gone out. The uplink serves, in this order: emergency stop, setpoint, arming, pose, requests,
 * relay, poll. After a setpoint, other traffic gets one turn.
 */
public final class CrazyflieLink implements AutoCloseable {
  private static final int DEFAULT_UDP_PORT = 19_850;
  private static final int MAX_PACKETS_PER_CYCLE = 32;
  private static final long POLL_PERIOD_NS = 2_000_000;
  private static final long SEARCH_PERIOD_NS = 20_000_000;

  /** After a second without uplink the firmware deletes its log blocks. */
  private static final long KEEP_ALIVE_PERIOD_NS = 250_000_000;

  private static final long RETRY_NS = 1_000_000;
  private static final long LONGEST_REST_NS = 20_000_000;
  private static final long INTERRUPTED_NS = 100_000_000;
  private static final long GONE_NS = 3_000_000_000L;

  private final LinkStatistics statistics = new LinkStatistics();
  private final LinkListener listener;
  private final boolean observeOnly;
  private final boolean forwardsPoses;
  private final Transport transport;
  private final Session session;
  private final EmergencySender emergency = new EmergencySender();
  private final ArmingSender arming = new ArmingSender();
  private final SetpointSender setpoints;
  private final PoseSender poses;
  private final Sender[] byPriority;
  private final Sender[] afterSetpoint;
  private final ByteBuffer packet = Crtp.buffer();
  private final Deadline nextPoll = new Deadline();
  private final Deadline interrupted = new Deadline();
  private final Deadline gone = new Deadline();
  private boolean setpointWentLast;
  private boolean undelivered;
  private boolean met;
  private boolean announced;
  private volatile @Nullable DongleException dongleError;
  private volatile LinkState state = LinkState.NO_DRONE;

  CrazyflieLink(
      Function<LinkStatistics, Transport> factory, LinkSettings settings, LinkListener listener) {
    this.listener = listener;
    observeOnly = settings.observeOnly();
    forwardsPoses = !observeOnly && !settings.onboardPose();
    transport = factory.apply(statistics);
    setpoints = new SetpointSender(listener, statistics);
    poses = new PoseSender(settings.poseRateHz(), statistics);
    session = new Session(settings, transport, poses, listener, statistics);
    byPriority =
        new Sender[] {
          emergency, setpoints, arming, poses, session.requests(), session.relay().sender
        };
    afterSetpoint =
        new Sender[] {
          emergency, arming, poses, session.requests(), setpoints, session.relay().sender
        };
  }

  /**
   * A link to {@code radio://0/80/2M/E7E7E7E7E7} or {@code udp://host:port}. Hardware that is
   * absent is no error: the link waits for it, and says so in its state.
   *
   * @throws IllegalArgumentException if the URI is malformed
   */
  public static CrazyflieLink open(String uri, LinkSettings settings, LinkListener listener) {
    if (Links.isRadio(uri)) {
      return overRadio(RadioUri.parse(uri), new LibUsbDongle(), settings, listener);
    }
    UdpDatagrams socket = new UdpDatagrams(udpAddress(uri));
    return new CrazyflieLink(counts -> new UdpTransport(socket, counts), settings, listener);
  }

  /** Where a {@code udp:} address leads, not yet looked up; or an IllegalArgumentException. */
  public static InetSocketAddress udpAddress(String uri) {
    String examples = "radio://0/80/2M/E7E7E7E7E7 or udp://127.0.0.1:" + DEFAULT_UDP_PORT;
    Endpoint endpoint = Endpoint.parse(uri, examples);
    if (!endpoint.scheme().equals("udp") || !endpoint.query().isEmpty()) {
      throw new IllegalArgumentException(
          "'%s' is not a drone's address; write it like %s".formatted(uri, examples));
    }
    return endpoint.address(DEFAULT_UDP_PORT);
  }

  /** A link through the given dongle, real or emulated. */
  public static CrazyflieLink overRadio(
      RadioUri uri, UsbDongle usb, LinkSettings settings, LinkListener listener) {
    return new CrazyflieLink(
        counts -> new RadioTransport(uri, new Dongle(usb), counts), settings, listener);
  }

  /**
   * Sends at most one packet and handles those that have arrived. A real dongle blocks for about a
   * millisecond.
   *
   * @return the number of packets with content that were moved; 0 means the caller may sleep
   */
  public int doWork(long nowNs) {
    update(nowNs);
    undelivered = !transport.isReady(nowNs);
    int work = undelivered ? 0 : transmit(nowNs);
    return work + finish(nowNs);
  }

  /** The first part of a cycle: takes what other threads have asked for. */
  void update(long nowNs) {
    session.update(nowNs, setpoints.isIdle());
    int protocol = session.protocol();
    boolean mayFly = session.isPrepared() && !observeOnly;
    emergency.update(nowNs, protocol);
    setpoints.update(nowNs, mayFly && !emergency.isLatched());
    arming.update(state == LinkState.READY && mayFly ? protocol : 0, session.supervisorBits());
    poses.update(nowNs, forwardsPoses ? protocol : 0);
  }

  /** What a turn on a shared dongle would be used for. */
  SharedRadio.Need need(long nowNs) {
    if (!transport.isReady(nowNs) || (gone.hasPassed(nowNs) && !nextPoll.hasPassed(nowNs))) {
      return SharedRadio.Need.NOTHING;
    } else if (emergency.next(packet, nowNs)) {
      return SharedRadio.Need.STOP;
    } else if (setpoints.next(packet, nowNs)) {
      return SharedRadio.Need.SETPOINT;
    }
    return nextPoll.hasPassed(nowNs) ? SharedRadio.Need.TURN : SharedRadio.Need.NOTHING;
  }

  PoseSender poses() {
    return poses;
  }

  Transport transport() {
    return transport;
  }

  /** Whether the last {@link #update} found a new setpoint. */
  boolean hasNewSetpoint() {
    return setpoints.isNew();
  }

  /** The last part of a cycle: handles what has arrived. */
  int finish(long nowNs) {
    int work = receive(nowNs);
    LinkState next = judge(nowNs);
    if (next != state || !announced) {
      announced = true;
      state = next;
      listener.onState(nowNs, next);
    }
    return work;
  }

  /**
   * How long the owner may sleep after a cycle without work, if a datagram or a command wakes it. A
   * drone on a radio speaks only when it is polled, which sets the limit there.
   */
  public long restNs(long nowNs) {
    if (undelivered) {
      return dongleError == null ? RETRY_NS : LONGEST_REST_NS;
    }
    long restNs = Math.min(LONGEST_REST_NS, nextPoll.remainingNs(nowNs));
    return gone.hasPassed(nowNs) ? restNs : Math.min(restNs, poses.restNs(nowNs));
  }

  /**
   * Commands attitude and thrust, in the units and signs of {@link Setpoint#encode}. Zero thrust
   * turns the motors off. After each boot of the drone, zero is sent in place of any thrust until
   * the link is ready and the caller has asked for zero once. If setpoints stop for 0.2 s under
   * thrust, one level setpoint with a little less than the recent mean thrust follows.
   *
   * @param tag comes back in {@link LinkListener#onSetpointSent}
   */
  public void setpoint(
      double rollRad, double pitchRad, double yawRateRadS, double thrust, long tag) {
    setpoints.offer(rollRad, pitchRad, yawRateRadS, thrust, tag);
  }

  /**
   * Passes a tracked pose on to the drone: metres with z up, and the body-to-world quaternion. The
   * link only becomes ready while poses arrive.
   */
  public void forwardPose(
      double x, double y, double z, double qx, double qy, double qz, double qw) {
    poses.offer(x, y, z, qx, qy, qz, qw);
  }

  /**
   * Keeps the drone armed, recovering it from a crash if need be, or disarms it. A restart of the
   * drone clears the wish. Disarming does not stop a brushed drone; zero thrust does.
   */
  public void arm(boolean armed) {
    arming.wish(armed);
  }

  /** Stops the motors, wherever the drone is, until it is restarted. */
  public void emergencyStop() {
    emergency.request();
  }

  /**
   * Whether the drone has confirmed the last emergency stop: by its radio's ack, or by telemetry
   * that says it is locked. UDP has only the second.
   */
  public boolean isStopAcknowledged() {
    return emergency.isAcknowledged();
  }

  /** The way to the drone's logs, parameters, memories and console. */
  public Relay relay() {
    return session.relay();
  }

  public LinkState state() {
    return state;
  }

  /** The state's message with what else is known. It allocates. */
  public String diagnosis() {
    DongleException error = dongleError;
    if (error != null) {
      return String.valueOf(error.getMessage());
    }
    LinkState current = state;
    String download = session.download();
    if (current == LinkState.CONNECTING && !download.isEmpty()) {
      return download;
    }
    String detail = current == LinkState.UNSUPPORTED ? session.unsupported() : transport.problem();
    return current.message() + (detail.isEmpty() ? "" : " [" + detail + "]");
  }

  public LinkStatistics statistics() {
    return statistics;
  }

  /** The drone's CRTP version, or 0 before it has answered. */
  public int protocolVersion() {
    return session.protocol();
  }

  /** Releases the dongle or socket. Called by the owning thread, or after it has ended. */
  @Override
  public void close() {
    transport.close();
  }

  int transmit(long nowNs) {
    boolean searching = gone.hasPassed(nowNs) && transport.needsPolling();
    if (searching && !nextPoll.hasPassed(nowNs)) {
      return 0;
    }
    Sender sender = choose(nowNs);
    if (sender == null) {
      if (!nextPoll.hasPassed(nowNs)) {
        return 0;
      }
      Crtp.poll(packet);
    }
    Transport.Delivery delivery = send(nowNs);
    boolean acked = delivery != Transport.Delivery.LOST;
    if (!transport.needsPolling()) {
      nextPoll.set(nowNs, KEEP_ALIVE_PERIOD_NS);
    } else {
      nextPoll.set(nowNs, searching && !acked ? SEARCH_PERIOD_NS : POLL_PERIOD_NS);
      session.onExchange(nowNs, acked);
      if (acked) {
        heard(nowNs);
      }
    }
    if (sender == null || delivery != Transport.Delivery.DELIVERED) {
      undelivered = sender != null;
      return 0;
    }
    setpointWentLast = sender == setpoints;
    sender.onDelivered(nowNs);
    if (sender == emergency && transport.needsPolling()) {
      emergency.onRadioAck();
    }
    return 1;
  }

  private @Nullable Sender choose(long nowNs) {
    for (Sender sender : setpointWentLast ? afterSetpoint : byPriority) {
      if (sender.next(packet, nowNs)) {
        return sender;
      }
    }
    setpointWentLast = false;
    return null;
  }

  private Transport.Delivery send(long nowNs) {
    try {
      Transport.Delivery delivery = transport.send(packet, nowNs);
      if (dongleError != null) {
        dongleError = null;
      }
      return delivery;
    } catch (DongleException e) {
      // A dongle that has gone stays "unplugged", which says more than "absent".
      if (state != LinkState.DONGLE_UNPLUGGED || LinkState.of(e.fault()) != LinkState.NO_DONGLE) {
        dongleError = e;
      }
      return Transport.Delivery.LOST;
    }
  }

  private int receive(long nowNs) {
    int received = 0;
    for (int i = 0; i < MAX_PACKETS_PER_CYCLE && transport.receive(packet); i++) {
      heard(nowNs);
      if (Crtp.route(packet) != Crtp.NULL) {
        received++;
        if (transport.needsPolling()) {
          nextPoll.expire();
        }
        if (session.onPacket(packet, nowNs)) {
          onBoot(nowNs);
        } else if (Crtp.route(packet) == Crtp.LOG_DATA
            && session.hasTelemetry(nowNs)
            && (session.supervisorBits() & SupervisorBits.LOCKED) != 0) {
          emergency.onLocked();
        }
      }
    }
    return received;
  }

  private void heard(long nowNs) {
    interrupted.set(nowNs, INTERRUPTED_NS);
    gone.set(nowNs, GONE_NS);
  }

  private void onBoot(long nowNs) {
    emergency.onBoot(nowNs);
    if (!observeOnly) {
      setpoints.onBoot();
    }
    if (met) {
      arming.wish(false);
      statistics.countReboot();
      listener.onReboot(nowNs);
    }
    met = true;
  }

  private LinkState judge(long nowNs) {
    DongleException error = dongleError;
    if (error != null) {
      return LinkState.of(error.fault());
    } else if (gone.hasPassed(nowNs)) {
      return LinkState.NO_DRONE;
    } else if (emergency.isLatched()) {
      return LinkState.STOPPED;
    } else if (session.isPrepared()) {
      boolean healthy = session.hasTelemetry(nowNs) && !interrupted.hasPassed(nowNs);
      return healthy ? LinkState.READY : LinkState.INTERRUPTED;
    } else if (!session.unsupported().isEmpty()) {
      return LinkState.UNSUPPORTED;
    }
    boolean settling = session.isSettling() && session.hasTelemetry(nowNs);
    return settling ? LinkState.SETTLING : LinkState.CONNECTING;
  }
}
