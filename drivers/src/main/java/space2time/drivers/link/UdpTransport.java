package space2time.drivers.link;

import java.nio.ByteBuffer;
import space2time.drivers.io.Datagrams;

/** cflib's {@code udp://} link: one packet per datagram, without acks, polling or retries. */
final class UdpTransport implements Transport {
  private final Datagrams socket;
  private final LinkStatistics statistics;
  private final ByteBuffer datagram = ByteBuffer.allocateDirect(64);

  UdpTransport(Datagrams socket, LinkStatistics statistics) {
    this.socket = socket;
    this.statistics = statistics;
  }

  @Override
  public boolean isReady(long nowNs) {
    return true;
  }

  @Override
  public boolean needsPolling() {
    return false;
  }

  @Override
  public Delivery send(ByteBuffer packet, long nowNs) {
    socket.send(datagram.clear().put(0, packet, 0, packet.limit()).limit(packet.limit()));
    statistics.countExchange(true, 0);
    return Delivery.DELIVERED;
  }

  @Override
  public boolean receive(ByteBuffer packet) {
    if (!socket.receive(datagram)) {
      return false;
    }
    if (!datagram.hasRemaining() || datagram.remaining() > packet.capacity()) {
      statistics.countBadPacket();
      return false;
    }
    packet.clear().put(datagram).flip();
    return true;
  }

  @Override
  public void resynchronize() {
    // CrazySim answers nobody until it has had a null packet without the link bits.
    socket.send(datagram.clear().put((byte) Crtp.NULL).flip());
  }

  @Override
  public String problem() {
    return socket.problem();
  }

  @Override
  public void close() {
    socket.close();
  }
}
