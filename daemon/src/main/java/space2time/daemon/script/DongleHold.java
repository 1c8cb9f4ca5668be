package space2time.daemon.script;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import space2time.drivers.radio.DongleException;
import space2time.drivers.radio.DongleFault;
import space2time.drivers.radio.UsbDongle;

/**
 * Holds every Crazyradio that the daemon does not, so that a script which escapes the redirect, or
 * is not written in Python, still cannot reach a drone past the filter.
 */
final class DongleHold implements AutoCloseable {
  private static final int MAX_DONGLES = 32;

  private final List<UsbDongle> held = new ArrayList<>();

  /** One that is busy or forbidden is so for the script too. */
  DongleHold(Supplier<UsbDongle> dongles) {
    for (int index = 0; index < MAX_DONGLES; index++) {
      UsbDongle dongle = dongles.get();
      try {
        dongle.open(Integer.toString(index));
        held.add(dongle);
      } catch (DongleException e) {
        if (e.fault() == DongleFault.ABSENT) {
          return;
        }
      }
    }
  }

  @Override
  public void close() {
    held.forEach(UsbDongle::close);
  }
}
