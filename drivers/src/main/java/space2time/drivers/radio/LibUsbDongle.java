package space2time.drivers.radio;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.IntBuffer;
import org.jspecify.annotations.Nullable;
import org.usb4java.Context;
import org.usb4java.Device;
import org.usb4java.DeviceDescriptor;
import org.usb4java.DeviceHandle;
import org.usb4java.DeviceList;
import org.usb4java.LibUsb;
import org.usb4java.LoaderException;

/** A real Crazyradio, through usb4java and libusb. Owned by one thread. */
public final class LibUsbDongle implements UsbDongle {
  private static final short VENDOR = 0x1915;
  private static final short PRODUCT = 0x7777;
  private static final int INTERFACE = 0;
  private static final byte VENDOR_REQUEST = 0x40;
  private static final byte BULK_OUT = 0x01;
  private static final byte BULK_IN = (byte) 0x81;
  private static final long TIMEOUT_MS = 100;
  private static final long DRAIN_TIMEOUT_MS = 5;
  private static final int MAX_BYTES = 64;

  private final IntBuffer transferred =
      ByteBuffer.allocateDirect(Integer.BYTES).order(ByteOrder.nativeOrder()).asIntBuffer();

  /** usb4java transfers a buffer's whole capacity, so there is one buffer of each length. */
  private final ByteBuffer[] byLength = new ByteBuffer[MAX_BYTES + 1];

  private @Nullable Context context;
  private @Nullable DeviceHandle handle;

  /** A reply that we or the last owner never read would put every later ack one exchange late. */
  private boolean replyOwed;

  /** Loads nothing yet: libusb starts with the first {@link #open}. */
  public LibUsbDongle() {
    for (int length = 0; length <= MAX_BYTES; length++) {
      byLength[length] = ByteBuffer.allocateDirect(length);
    }
  }

  @Override
  public int open(String selector) throws DongleException {
    close();
    try {
      Context started = new Context();
      checkOpening(LibUsb.init(started));
      context = started;
      int version = find(started, selector);
      checkOpening(LibUsb.claimInterface(handle, INTERFACE));
      replyOwed = true;
      return version;
    } catch (DongleException e) {
      close();
      throw e;
    } catch (LoaderException | LinkageError e) {
      throw new DongleException(DongleFault.ABSENT, "libusb did not load: " + e);
    }
  }

  @Override
  public void control(int request, int value, ByteBuffer data) throws DongleException {
    checkTransfer(
        LibUsb.controlTransfer(
            handle,
            VENDOR_REQUEST,
            (byte) request,
            (short) value,
            (short) 0,
            exact(data),
            TIMEOUT_MS));
  }

  @Override
  public void transfer(ByteBuffer out, ByteBuffer in) throws DongleException {
    if (replyOwed) {
      LibUsb.bulkTransfer(handle, BULK_IN, byLength[MAX_BYTES], transferred, DRAIN_TIMEOUT_MS);
    }
    checkTransfer(LibUsb.bulkTransfer(handle, BULK_OUT, exact(out), transferred, TIMEOUT_MS));
    int result = LibUsb.bulkTransfer(handle, BULK_IN, in, transferred, TIMEOUT_MS);
    replyOwed = result == LibUsb.ERROR_TIMEOUT;
    if (replyOwed) {
      in.limit(0);
    } else {
      checkTransfer(result);
      in.limit(transferred.get(0));
    }
  }

  @Override
  public void close() {
    if (handle != null) {
      LibUsb.releaseInterface(handle, INTERFACE);
      LibUsb.close(handle);
      handle = null;
    }
    if (context != null) {
      LibUsb.exit(context);
      context = null;
    }
  }

  /** What a libusb error means while a dongle is being opened. */
  static DongleFault openingFault(int error) {
    return switch (error) {
      case LibUsb.ERROR_ACCESS -> DongleFault.FORBIDDEN;
      case LibUsb.ERROR_BUSY -> DongleFault.BUSY;
      default -> DongleFault.ABSENT;
    };
  }

  /** Whether a selector, an index of up to nine digits or else a serial number, names a dongle. */
  static boolean selects(String selector, int index, @Nullable String serial) {
    return isIndex(selector)
        ? Integer.parseInt(selector) == index
        : selector.equalsIgnoreCase(serial);
  }

  private static boolean isIndex(String selector) {
    return selector.matches("\\d{1,9}");
  }

  /** Opens the selected dongle and returns its version. */
  private int find(Context started, String selector) throws DongleException {
    DeviceList devices = new DeviceList();
    checkOpening(LibUsb.getDeviceList(started, devices));
    try {
      int index = 0;
      int refusal = LibUsb.SUCCESS;
      for (Device device : devices) {
        DeviceDescriptor descriptor = new DeviceDescriptor();
        checkOpening(LibUsb.getDeviceDescriptor(device, descriptor));
        if (descriptor.idVendor() != VENDOR || descriptor.idProduct() != PRODUCT) {
          continue;
        }
        // A serial number can only be read from an open device.
        if (!isIndex(selector) || selects(selector, index, null)) {
          DeviceHandle opened = new DeviceHandle();
          int result = LibUsb.open(device, opened);
          if (result != LibUsb.SUCCESS) {
            refusal = result;
          } else if (selects(
              selector, index, LibUsb.getStringDescriptor(opened, descriptor.iSerialNumber()))) {
            handle = opened;
            return descriptor.bcdDevice() & 0xFFFF;
          } else {
            LibUsb.close(opened);
          }
        }
        index++;
      }
      checkOpening(refusal);
      throw new DongleException(DongleFault.ABSENT, index + " attached");
    } finally {
      LibUsb.freeDeviceList(devices, true);
    }
  }

  private ByteBuffer exact(ByteBuffer data) {
    return byLength[data.limit()].put(0, data, 0, data.limit());
  }

  private static void checkOpening(int result) throws DongleException {
    if (result < 0) {
      throw new DongleException(openingFault(result), LibUsb.errorName(result));
    }
  }

  private static void checkTransfer(int result) throws DongleException {
    if (result < 0) {
      throw new DongleException(DongleFault.UNPLUGGED, LibUsb.errorName(result));
    }
  }
}
