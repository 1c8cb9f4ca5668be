package space2time.drivers.radio;

/** A Crazyradio could not be opened, or failed in use. */
public final class DongleException extends Exception {
  private static final long serialVersionUID = 1;

  private final DongleFault fault;

  /** An exception whose message is the fault's, followed by what the USB layer reported. */
  public DongleException(DongleFault fault, String detail) {
    super(fault.message() + " [" + detail + "]", null, false, false);
    this.fault = fault;
  }

  public DongleFault fault() {
    return fault;
  }
}
