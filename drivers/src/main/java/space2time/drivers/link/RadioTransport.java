package space2time.drivers.link;

import java.nio.ByteBuffer;
import space2time.drivers.io.Deadline;
import space2time.drivers.radio.Crazyradio;
import space2time.drivers.radio.DongleException;
import space2time.drivers.radio.RadioUri;
import space2time.drivers.radio.Safelink;

/**
 * CRTP to one drone over a Crazyradio, which others may share.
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
  private final Dongle dongle;
  private final Crazyradio radio;
  private final Safelink safelink;
  private final LinkStatistics statistics;
  private final ByteBuffer payload = Crtp.buffer().limit(0);
  private final ByteBuffer unacked = Crtp.buffer().limit(0);
  private final Deadline nextExchange = new Deadline();
  private int openings;
  private boolean overloaded;
  private int losses;
  private int handshakesLeft;
  private boolean changedSinceLoss;
  private volatile String problem = "";

  RadioTransport(RadioUri uri, Dongle dongle, LinkStatistics statistics) {
    this.uri = uri;
    this.dongle = dongle;
    this.radio = dongle.radio;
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
      int opened = dongle.select(uri);
      if (opened != openings) {
        openings = opened;
        onOpen();
      }
      Delivery delivery =
          overloaded ? Delivery.LOST : handshakesLeft > 0 ? shakeHands() : exchange(packet);
      losses = delivery == Delivery.LOST ? Math.min(losses + 1, Short.MAX_VALUE) : 0;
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
    dongle.close();
  }

  /** How many exchanges in a row have gone unanswered. */
  int losses() {
    return losses;
  }

  private void onOpen() {
    overloaded = !dongle.overload().isEmpty();
    problem =
        radio.canReach(uri)
            ? dongle.overload()
            : "a Crazyradio 2.0 cannot use 250K or a channel above 100; change them in cfclient";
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
