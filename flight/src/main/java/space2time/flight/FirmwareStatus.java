package space2time.flight;

/** The bits of the firmware's {@code supervisor.info} that the flight logic heeds. */
final class FirmwareStatus {
  static final int CAN_ARM = 1;
  static final int ARMED = 2;
  static final int AUTO_ARM = 4;
  static final int CAN_FLY = 8;
  static final int TUMBLED = 32;
  static final int LOCKED = 64;
  static final int CRASHED = 128;

  private FirmwareStatus() {}
}
