package space2time.drivers.radio;

import java.nio.ByteBuffer;

/**
 * The USB transfers of one Crazyradio: the seam between the driver and either libusb or the
 * emulator. Buffers are direct, with their content between 0 and the limit. Owned by one thread.
 */
public interface UsbDongle extends AutoCloseable {
  /**
   * Finds and claims the dongle.
   *
   * @param selector its index among the attached dongles, or its serial number
   * @return its firmware version in binary-coded decimal, such as 0x0053 or 0x0540
   */
  int open(String selector) throws DongleException;

  /** A vendor control transfer to the device: bmRequestType 0x40, wIndex 0. */
  void control(int request, int value, ByteBuffer data) throws DongleException;

  /** Writes to bulk endpoint 0x01, then reads from 0x81. A read that times out is empty. */
  void transfer(ByteBuffer out, ByteBuffer in) throws DongleException;

  /** Whether the last transfers still take their time. A real dongle blocks in them instead. */
  default boolean isBusy() {
    return false;
  }

  /** Releases the dongle; it may be opened again. */
  @Override
  void close();
}
