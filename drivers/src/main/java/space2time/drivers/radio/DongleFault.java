package space2time.drivers.radio;

/** Why a Crazyradio cannot be used. */
public enum DongleFault {
  ABSENT(
      "no Crazyradio is attached (USB 1915:7777), or none has that index or serial number: plug it"
          + " in; a Crazyradio 2.0 must run Bitcraze's standard firmware"),
  FORBIDDEN(
      "no permission to open the Crazyradio: install the udev rule from systemd/, add this user to"
          + " the group that it names, log in again and replug the dongle"),
  BUSY(
      "another program holds the Crazyradio: close cfclient, Crazyswarm or the other space2time"
          + " process"),
  UNPLUGGED(
      "the Crazyradio was unplugged or stopped responding: plug it in again, without a hub if you"
          + " can; it is reopened automatically");

  private final String message;

  DongleFault(String message) {
    this.message = message;
  }

  /** The cause and its fix. */
  public String message() {
    return message;
  }
}
