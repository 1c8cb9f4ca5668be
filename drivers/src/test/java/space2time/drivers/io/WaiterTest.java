package space2time.drivers.io;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Each sleep is for an hour, so only the wake-up under test can end it. */
@Timeout(60)
class WaiterTest {
  private static final long HOUR_NS = 3_600_000_000_000L;

  @Test
  void aDatagramOrAWakeEndsTheSleep() throws IOException {
    try (Waiter waiter = new Waiter();
        DatagramChannel peer =
            DatagramChannel.open()
                .bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
        UdpDatagrams socket = new UdpDatagrams((InetSocketAddress) peer.getLocalAddress())) {
      waiter.adopt();
      assertThat(waiter.orPoll(HOUR_NS)).isEqualTo(1_000_000);
      ByteBuffer datagram = ByteBuffer.allocate(1);
      socket.send(datagram);
      assertThat(waiter.orPoll(HOUR_NS)).isEqualTo(HOUR_NS);

      waiter.wake();
      waiter.await(HOUR_NS);
      new Thread(waiter::wake).start();
      waiter.await(HOUR_NS);
      assertThat(socket.receive(datagram)).isFalse();

      SocketAddress sender = peer.receive(datagram.clear());
      peer.send(datagram.flip(), sender);
      waiter.await(HOUR_NS);
      assertThat(socket.receive(datagram)).isTrue();
    }
  }
}
