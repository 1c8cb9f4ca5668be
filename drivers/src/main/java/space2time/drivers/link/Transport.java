package space2time.drivers.link;

import java.nio.ByteBuffer;
import space2time.drivers.radio.DongleException;

/** Carries CRTP packets to and from one drone. Owned by the link's thread. */
interface Transport extends AutoCloseable {
  /** What became of a packet. */
  enum Delivery {
    /** The drone has it, as far as this transport can tell. */
    DELIVERED,
    /** The drone answered, but may not have taken this packet: offer it again. */
    UNSURE,
    LOST
  }

  /** Whether {@link #send} may be called now. */
  boolean isReady(long nowNs);

  /** Whether the drone can only speak when it is sent something. */
  boolean needsPolling();

  Delivery send(ByteBuffer packet, long nowNs) throws DongleException;

  /** Replaces the buffer's content with the next packet from the drone; false if none waits. */
  boolean receive(ByteBuffer packet);

  /** Forgets what was agreed with the drone, which may have restarted. */
  void resynchronize();

  /** A known reason why no drone can answer, or an empty string. Any thread may ask. */
  String problem();

  @Override
  void close();
}
