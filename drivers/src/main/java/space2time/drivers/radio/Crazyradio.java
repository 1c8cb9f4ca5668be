package space2time.drivers.radio;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A Crazyradio PA or 2.0. Owned by one thread.
 *
 * <pre>
 * bulk OUT  | packet, 1 to 32 bytes |
 * bulk IN   | status | ack payload, 0 to 32 bytes |
 * status    bit 0 acked, bit 1 signal level, bits 4-7 retries used
 * </pre>
 *
 * <p>In the inline mode of a Crazyradio 2.0, each packet names its drone, which saves a control
 * transfer for each change:
 *
 * <pre>
 * bulk OUT | length | rate, and 0x10 for an ack | channel | address, 5 bytes | packet |
 * bulk IN  | length | status | ack payload |
 * </pre>
 */
public final class Crazyradio implements AutoCloseable {
  private static final int SET_CHANNEL = 0x01;
  private static final int SET_ADDRESS = 0x02;
  private static final int SET_RATE = 0x03;
  private static final int SET_POWER = 0x04;
  private static final int SET_RETRY_DELAY = 0x05;
  private static final int SET_RETRY_COUNT = 0x06;
  private static final int ENABLE_ACKS = 0x10;
  private static final int SET_CARRIER = 0x20;

  private static final int SET_INLINE = 0x23;
  private static final int FIRST_VERSION_WITH_INLINE = 0x0510;
  private static final int INLINE_HEADER_BYTES = 8;
  private static final int INLINE_ACK = 0x10;
  private static final long BROADCAST_ADDRESS = 0xFF_E7E7_E7E7L;
  private static final int FULL_POWER = 3;
  private static final int RETRIES = 3;
  private static final int WAIT_FOR_32_BYTE_ACK = 0x80 + 32;
  private static final int MAX_PAYLOAD_BYTES = 32;
  private static final int MAX_CHANNEL_ON_VERSION_2 = 100;

  private final UsbDongle usb;
  private final ByteBuffer out = ByteBuffer.allocateDirect(INLINE_HEADER_BYTES + MAX_PAYLOAD_BYTES);
  private final ByteBuffer in = ByteBuffer.allocateDirect(64);
  private boolean version2;
  private boolean hasInline;
  private boolean inline;
  private @Nullable RadioUri selected;
  private int retries;

  public Crazyradio(UsbDongle usb) {
    this.usb = usb;
  }

  /** Claims the dongle and puts it in a known state. */
  public void open(String selector) throws DongleException {
    int version = usb.open(selector);
    // A PA says 0.5x, or 99.5x when built from source; a 2.0 starts at 3.2.
    version2 = version >= 0x0300 && version < 0x9900;
    hasInline = version2 && version >= FIRST_VERSION_WITH_INLINE;
    inline = false;
    selected = null;
    set(SET_RATE, 2);
    set(SET_CHANNEL, 2);
    set(SET_CARRIER, 0);
    setAddress(RadioUri.FACTORY_ADDRESS);
    set(SET_POWER, FULL_POWER);
    set(SET_RETRY_COUNT, RETRIES);
    set(SET_RETRY_DELAY, WAIT_FOR_32_BYTE_ACK);
    set(ENABLE_ACKS, 1);
  }

  /** Enters inline mode until the next {@link #open}, and returns false if the dongle has none. */
  public boolean enterInlineMode() throws DongleException {
    if (hasInline) {
      set(SET_INLINE, 1);
    }
    inline = hasInline;
    return inline;
  }

  /** Tunes to one drone. It sets only what has changed. */
  public void select(RadioUri uri) throws DongleException {
    RadioUri last = selected;
    selected = uri;
    if (!inline && (last == null || last.channel() != uri.channel())) {
      set(SET_CHANNEL, uri.channel());
    }
    if (!inline && (last == null || last.address() != uri.address())) {
      setAddress(uri.address());
    }
    if (!inline && (last == null || last.rateCode() != uri.rateCode())) {
      set(SET_RATE, uri.rateCode());
    }
  }

  /** Sends a packet once, without an ack, to all on a drone's channel. It needs inline mode. */
  public void broadcast(RadioUri near, ByteBuffer packet) throws DongleException {
    frameInline(near, BROADCAST_ADDRESS, 0, packet);
    usb.transfer(out, in.clear());
  }

  /** A Crazyradio 2.0 accepts 250K and channels above 100, and then silently sends nothing. */
  public boolean canReach(RadioUri uri) {
    return !version2 || (uri.rateCode() != 0 && uri.channel() <= MAX_CHANNEL_ON_VERSION_2);
  }

  /**
   * Sends a packet, which is left as it was.
   *
   * @param payload receives what the drone put in its ack, possibly nothing
   * @return whether the drone acknowledged
   */
  public boolean send(ByteBuffer packet, ByteBuffer payload) throws DongleException {
    if (inline && selected != null) {
      frameInline(selected, selected.address(), INLINE_ACK, packet);
    } else {
      out.clear().put(0, packet, 0, packet.limit()).limit(packet.limit());
    }
    usb.transfer(out, in.clear());
    int from = inline ? 2 : 1;
    int status = in.limit() < from ? 0 : in.get(from - 1) & 0xFF;
    boolean acked = (status & 1) != 0;
    int length = acked ? Math.min(in.limit() - from, MAX_PAYLOAD_BYTES) : 0;
    payload.clear().limit(length);
    if (length > 0) {
      payload.put(0, in, from, length);
    }
    retries = status >> 4;
    return acked;
  }

  /** How often the dongle repeated the last packet before it was acknowledged. */
  public int retries() {
    return retries;
  }

  /** Opens the dongle and polls every channel and rate for a drone with the given address. */
  public List<RadioUri> scan(String selector, long address) throws DongleException {
    return scan(selector, address, uri -> false);
  }

  /** The same, but it sends nothing to the addresses that are {@code spared}. */
  public List<RadioUri> scan(String selector, long address, Predicate<RadioUri> spared)
      throws DongleException {
    open(selector);
    ByteBuffer poll = ByteBuffer.wrap(new byte[] {(byte) 0xFF});
    ByteBuffer payload = ByteBuffer.allocate(MAX_PAYLOAD_BYTES);
    List<RadioUri> found = new ArrayList<>();
    for (int rate = RadioUri.RATES.size() - 1; rate >= 0; rate--) {
      for (int channel = 0; channel <= RadioUri.MAX_CHANNEL; channel++) {
        RadioUri uri = new RadioUri(selector, channel, rate, address, 0);
        if (canReach(uri) && !spared.test(uri)) {
          select(uri);
          if (send(poll, payload)) {
            found.add(uri);
          }
        }
      }
    }
    return found;
  }

  @Override
  public void close() {
    usb.close();
  }

  private void frameInline(RadioUri uri, long address, int flags, ByteBuffer packet) {
    int length = INLINE_HEADER_BYTES + packet.limit();
    out.clear().put((byte) length).put((byte) (uri.rateCode() | flags)).put((byte) uri.channel());
    out.put((byte) (address >> 32)).putInt((int) address);
    out.put(INLINE_HEADER_BYTES, packet, 0, packet.limit()).position(length).flip();
  }

  private void set(int request, int value) throws DongleException {
    usb.control(request, value, out.clear().limit(0));
  }

  private void setAddress(long address) throws DongleException {
    out.clear().put((byte) (address >> 32)).putInt((int) address).flip();
    usb.control(SET_ADDRESS, 0, out);
  }
}
