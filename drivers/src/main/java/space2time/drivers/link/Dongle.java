package space2time.drivers.link;

import space2time.drivers.radio.Crazyradio;
import space2time.drivers.radio.DongleException;
import space2time.drivers.radio.RadioUri;
import space2time.drivers.radio.UsbDongle;

/**
 * A Crazyradio with the drones that it serves. It is opened on first use and again after an error.
 * Owned by their links' thread.
 */
final class Dongle {
  final Crazyradio radio;

  private final UsbDongle usb;
  private final boolean shared;
  private final String overloadIfOlder;
  private boolean open;
  private boolean inline;
  private int openings;

  /** The dongle of one drone. */
  Dongle(UsbDongle usb) {
    this(usb, false, "");
  }

  /** {@code overloadIfOlder} says why a dongle without inline mode will not do, or is empty. */
  Dongle(UsbDongle usb, boolean shared, String overloadIfOlder) {
    this.usb = usb;
    this.shared = shared;
    this.overloadIfOlder = overloadIfOlder;
    radio = new Crazyradio(usb);
  }

  /** Turns to a drone, and returns how often the dongle has been opened. */
  int select(RadioUri uri) throws DongleException {
    if (!open) {
      radio.open(uri.dongle());
      inline = shared && radio.enterInlineMode();
      open = true;
      openings++;
    }
    radio.select(uri);
    return openings;
  }

  /** Why the open dongle must not be used, or an empty string. */
  String overload() {
    return inline ? "" : overloadIfOlder;
  }

  /**
   * Outside inline mode a broadcast takes three control transfers, and costs more than it saves.
   */
  boolean canBroadcast() {
    return open && inline;
  }

  boolean isBusy() {
    return usb.isBusy();
  }

  void close() {
    radio.close();
    open = false;
  }
}
