package space2time.drivers.link;

import space2time.drivers.radio.DongleFault;

/** How far the link to the drone has come. Journals hold the ordinal: add new states last. */
public enum LinkState {
  NO_DONGLE(DongleFault.ABSENT.message()),
  DONGLE_FORBIDDEN(DongleFault.FORBIDDEN.message()),
  DONGLE_BUSY(DongleFault.BUSY.message()),
  DONGLE_UNPLUGGED(DongleFault.UNPLUGGED.message()),
  NO_DRONE(
      "the drone does not answer: switch it on and check its address; 'space2time probe radio://0'"
          + " scans for it"),
  CONNECTING("connecting to the drone; if this lasts, its firmware has crashed: restart the drone"),
  UNSUPPORTED("the drone's firmware cannot be used: flash release 2023.02 or later"),
  SETTLING(
      "the drone's Kalman filter is settling: keep the drone still and in view of the cameras"),
  READY("connected"),
  /** The link was ready and has lost acks or telemetry. Setpoints still go out. */
  INTERRUPTED("acks or telemetry have stopped; reconnecting: check the range and the channel"),
  STOPPED("an emergency stop was sent: restart the drone");

  private final String message;

  LinkState(String message) {
    this.message = message;
  }

  /** What the state means and what to do about it. */
  public String message() {
    return message;
  }

  static LinkState of(DongleFault fault) {
    return switch (fault) {
      case ABSENT -> NO_DONGLE;
      case FORBIDDEN -> DONGLE_FORBIDDEN;
      case BUSY -> DONGLE_BUSY;
      case UNPLUGGED -> DONGLE_UNPLUGGED;
    };
  }
}
