package space2time.drivers.link;

import java.nio.ByteBuffer;
import space2time.drivers.io.Deadline;
import space2time.drivers.radio.Crazyradio;
import space2time.drivers.radio.DongleException;
import space2time.drivers.radio.RadioUri;
import space2time.drivers.radio.Safelink;
import space2time.drivers.radio.UsbDongle;

/**
 * CRTP over a Crazyradio, which it opens on first use and again after an error.
 *
 * <p>Safelink expects an unacknowledged packet to be repeated unchanged, but an old setpoint must
 * give way to a new one. If only the ack was lost, the drone takes the new packet for a repeat and
 * drops it. So the first ack after a loss is {@link Delivery#UNSURE}, unless nothing has changed.
 */
final class RadioTransport implements Transport {
  private static final long REOPEN_NS = 250_000_000;

  /** Answered handshakes without an echo, after which the drone is taken not to have safelink. */
  private static final int HANDSHAKES = 10;

  private final RadioUri uri;
  private final Crazyradio radio;
  private final Safelink safelink;
  private final LinkStatistics statistics;
  private final ByteBuffer payload = Crtp.buffer().limit(0);
  private final ByteBuffer unacked = Crtp.buffer().limit(0);
  private final Deadline nextExchange = new Deadline();
  private boolean open;
  private int handshakesLeft;
  private boolean changedSinceLoss;
  private volatile String problem = "";

  RadioTransport(RadioUri uri, UsbDongle usb, LinkStatistics statistics) {
    this.uri = uri;
    this.radio = new Crazyradio(usb);
    this.safelink = new Safelink(radio);
    this.statistics = statistics;
  }

  @Override
  public boolean isReady(long nowNs) {
    return nextExchange.hasPassed(nowNs);
  }

  @Override
  public boolean needsPolling() {
    return true;
  }

  @Override
  public Delivery send(ByteBuffer packet, long nowNs) throws DongleException {
    nextExchange.set(nowNs, uri.rateLimitHz() == 0 ? 0 : 1_000_000_000 / uri.rateLimitHz());
    try {
      if (!open) {
        open();
      }
      Delivery delivery = handshakesLeft > 0 ? shakeHands() : exchange(packet);
      statistics.countExchange(delivery != Delivery.LOST, radio.retries());
      return delivery;
    } catch (DongleException e) {
      close();
      statistics.countExchange(false, 0);
      nextExchange.set(nowNs, REOPEN_NS);
      throw e;
    }
  }

  @Override
  public boolean receive(ByteBuffer packet) {
    if (!payload.hasRemaining()) {
      return false;
    }
    packet.clear().put(payload).flip();
    return true;
  }

  @Override
  public void resynchronize() {
    handshakesLeft = HANDSHAKES;
    unacked.limit(0);
    changedSinceLoss = false;
  }

  @Override
  public String problem() {
    return problem;
  }

  @Override
  public void close() {
    radio.close();
    open = false;
  }

  private void open() throws DongleException {
    radio.open(uri.dongle());
    radio.select(uri);
    problem =
        radio.canReach(uri)
            ? ""
            : "a Crazyradio 2.0 cannot use 250K or a channel above 100; change them in cfclient";
    open = true;
    resynchronize();
  }

  private Delivery shakeHands() throws DongleException {
    if (!safelink.shakeHands(payload)) {
      return Delivery.LOST;
    }
    handshakesLeft = safelink.isEnabled() ? 0 : handshakesLeft - 1;
    return Delivery.UNSURE;
  }

  private Delivery exchange(ByteBuffer packet) throws DongleException {
    boolean acked = safelink.send(packet, payload);
    changedSinceLoss |= unacked.hasRemaining() && !unacked.equals(packet);
    if (!acked) {
      unacked.clear().put(0, packet, 0, packet.limit()).limit(packet.limit());
      return Delivery.LOST;
    }
    Delivery delivery = changedSinceLoss ? Delivery.UNSURE : Delivery.DELIVERED;
    unacked.limit(0);
    changedSinceLoss = false;
    return delivery;
  }
}
