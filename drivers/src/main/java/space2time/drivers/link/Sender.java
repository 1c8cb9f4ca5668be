package space2time.drivers.link;

import java.nio.ByteBuffer;

/** One kind of traffic that competes for the uplink. Called on the link's thread only. */
interface Sender {
  /** Encodes the packet that is due, if any. It stays due until it is delivered or outdated. */
  boolean next(ByteBuffer packet, long nowNs);

  /** The packet last encoded has reached the drone. */
  void onDelivered(long nowNs);
}
