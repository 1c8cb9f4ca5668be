package space2time.drivers.link;

import java.nio.ByteBuffer;
import space2time.drivers.io.Deadline;

/**
 * Takes a drone from its first answer to ready for flight, and back there after an outage or a
 * restart. It judges health by telemetry, because the radio chip goes on acknowledging after the
 * main processor has died. Owned by the link's thread.
 */
final class Session {
  private static final long TELEMETRY_GAP_NS = 300_000_000;
  private static final long REPLY_GAP_NS = 1_000_000_000;
  private static final long UNSUPPORTED_RETRY_NS = 2_000_000_000L;

  /** After a second without uplink the firmware deletes its log blocks. */
  private static final long LONG_OUTAGE_NS = 1_000_000_000;

  /** What has been done since the drone last started. */
  private enum Stage {
    UNKNOWN,
    CONFIGURING,
    RESETTING,
    SETTLING,
    READY
  }

  private final boolean observeOnly;
  private final Transport transport;
  private final LinkStatistics statistics;
  private final PoseSender poses;
  private final Requests requests;
  private final Telemetry telemetry;
  private final TocCache cache;
  private final Setup setup;
  private final Relay relay = new Relay();
  private final boolean onboardPose;
  private final ResetPose resetPose = new ResetPose();
  private final Deadline progress = new Deadline();
  private final Deadline freshness = new Deadline();
  private final Deadline outage = new Deadline();
  private Stage stage = Stage.UNKNOWN;
  private volatile String unsupported = "";

  Session(
      LinkSettings settings,
      Transport transport,
      PoseSender poses,
      LinkListener listener,
      LinkStatistics statistics) {
    this.observeOnly = settings.observeOnly();
    this.transport = transport;
    this.statistics = statistics;
    this.poses = poses;
    requests = new Requests(statistics);
    telemetry = new Telemetry(settings, listener, statistics);
    cache = new TocCache(settings.tocCache());
    setup = new Setup(requests, telemetry, cache, relay);
    onboardPose = settings.onboardPose();
  }

  Sender requests() {
    return requests;
  }

  Relay relay() {
    return relay;
  }

  int protocol() {
    return setup.protocol();
  }

  /** As {@link Setup#download}. */
  String download() {
    return setup.download();
  }

  int supervisorBits() {
    return telemetry.supervisorBits();
  }

  /** Why the firmware cannot be used, or an empty string. Any thread may ask. */
  String unsupported() {
    return unsupported;
  }

  /** Whether the drone was made ready and has not restarted since, as far as is known. */
  boolean isPrepared() {
    return stage == Stage.READY;
  }

  boolean isSettling() {
    return stage != Stage.UNKNOWN && stage != Stage.READY;
  }

  boolean hasTelemetry(long nowNs) {
    return !freshness.hasPassed(nowNs);
  }

  /** The radio acknowledged a packet, or failed to. */
  void onExchange(long nowNs, boolean acked) {
    if (acked) {
      if (outage.hasPassed(nowNs)) {
        progress.expire();
      }
      outage.set(nowNs, LONG_OUTAGE_NS);
    } else if (!outage.hasPassed(nowNs) && telemetry.isFlowing()) {
      // Silence says nothing about the log blocks while nothing gets through.
      progress.set(nowNs, TELEMETRY_GAP_NS);
    }
  }

  /** Returns true if the packet showed a drone that was not met before or has restarted. */
  boolean onPacket(ByteBuffer packet, long nowNs) {
    if (Crtp.route(packet) == Crtp.LOG_DATA) {
      if (packet.limit() > 1 && (packet.get(1) & 0xFF) >= Relay.FIRST_LOG_BLOCK) {
        relay.onPacket(packet);
        return false;
      }
      return onLogData(packet, nowNs);
    }
    try {
      if (!requests.onPacket(packet)) {
        relay.onPacket(packet);
      } else if (!telemetry.isFlowing()) {
        progress.set(nowNs, REPLY_GAP_NS);
      }
    } catch (UnsupportedFirmwareException e) {
      refuse(e, nowNs);
    }
    return false;
  }

  /** {@code motorsOff} says that the last setpoint had no thrust. */
  void update(long nowNs, boolean motorsOff) {
    telemetry.update(nowNs);
    boolean parked = motorsOff && (supervisorBits() & SupervisorBits.FLYING) == 0;
    if (stage == Stage.READY && parked && !observeOnly && isKalmanStale(nowNs)) {
      stage = Stage.CONFIGURING;
    }
    if (progress.hasPassed(nowNs)) {
      reconnect(nowNs);
    } else if (isSettling() && telemetry.isFlowing() && requests.isEmpty()) {
      try {
        settle(nowNs);
      } catch (UnsupportedFirmwareException e) {
        refuse(e, nowNs);
      }
    }
    relay.setConnected(telemetry.isFlowing() && requests.isEmpty());
  }

  /** Without poses the Kalman filter runs off, and the drone may have been carried meanwhile. */
  private boolean isKalmanStale(long nowNs) {
    return !onboardPose
        && (!poses.isStreaming(nowNs) || !resetPose.stillHolds(poses, telemetry.yawRad()));
  }

  private boolean onLogData(ByteBuffer packet, long nowNs) {
    boolean first = !telemetry.isFlowing();
    Telemetry.Outcome outcome = telemetry.onPacket(packet, nowNs);
    if (outcome == Telemetry.Outcome.DROPPED) {
      return false;
    }
    progress.set(nowNs, TELEMETRY_GAP_NS);
    freshness.set(nowNs, TELEMETRY_GAP_NS);
    boolean boot = outcome == Telemetry.Outcome.BOOT;
    if (boot || (first && stage != Stage.READY)) {
      configure(nowNs);
    }
    return boot;
  }

  private void configure(long nowNs) {
    stage = observeOnly ? Stage.READY : Stage.CONFIGURING;
    telemetry.kalman().reset();
    try {
      if (!observeOnly) {
        setup.configure();
      }
      unsupported = "";
    } catch (UnsupportedFirmwareException e) {
      refuse(e, nowNs);
    }
  }

  private void settle(long nowNs) throws UnsupportedFirmwareException {
    if (onboardPose) {
      stage = telemetry.kalman().isSettled() ? Stage.READY : Stage.SETTLING;
    } else if (!poses.isStreaming(nowNs)) {
      stage = Stage.CONFIGURING;
    } else if (stage == Stage.CONFIGURING) {
      setup.resetKalman(poses);
      resetPose.set(poses);
      stage = Stage.RESETTING;
    } else if (stage == Stage.RESETTING) {
      telemetry.kalman().reset();
      stage = Stage.SETTLING;
    } else if (telemetry.kalman().isSettled()) {
      stage = isKalmanStale(nowNs) ? Stage.CONFIGURING : Stage.READY;
    }
  }

  private void reconnect(long nowNs) {
    if (telemetry.isFlowing()) {
      statistics.countReconnect();
    }
    telemetry.stop();
    requests.clear();
    transport.resynchronize();
    setup.connect();
    progress.set(nowNs, REPLY_GAP_NS);
  }

  private void refuse(UnsupportedFirmwareException e, long nowNs) {
    unsupported = String.valueOf(e.getMessage());
    telemetry.stop();
    requests.clear();
    cache.discard();
    if (stage != Stage.READY) {
      stage = Stage.UNKNOWN;
    }
    progress.set(nowNs, stage == Stage.READY ? 0 : UNSUPPORTED_RETRY_NS);
  }
}
