package space2time.drivers.link;

/** The drone's firmware lacks or refuses something that a session needs. */
final class UnsupportedFirmwareException extends Exception {
  private static final long serialVersionUID = 1;

  UnsupportedFirmwareException(String reason) {
    super(reason, null, false, false);
  }
}
