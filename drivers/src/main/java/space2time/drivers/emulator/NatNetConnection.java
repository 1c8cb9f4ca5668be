package space2time.drivers.emulator;

import java.nio.ByteBuffer;
import space2time.drivers.io.Datagrams;

/** One client's way to the NatNet server, in memory. */
final class NatNetConnection implements Datagrams {
  private final Emulator lab;
  private final NatNetServer server;
  private final DelayLine replies = new DelayLine(8, NatNetWriter.MAX_BYTES);
  private final ByteBuffer request = NatNetWriter.buffer();
  private final ByteBuffer reply = NatNetWriter.buffer();

  NatNetConnection(Emulator lab, NatNetServer server) {
    this.lab = lab;
    this.server = server;
  }

  @Override
  public void send(ByteBuffer datagram) {
    synchronized (lab) {
      lab.advance();
      int length = Math.min(datagram.remaining(), request.capacity());
      request.clear().put(0, datagram, datagram.position(), length).limit(length);
      datagram.position(datagram.limit());
      if (server.answer(request, reply)) {
        replies.offer(reply, 0);
      }
    }
  }

  @Override
  public boolean receive(ByteBuffer datagram) {
    synchronized (lab) {
      lab.advance();
      return replies.poll(datagram, 0) || server.nextFrame(datagram);
    }
  }

  @Override
  public void close() {
    // The server notices by the missing keep-alives.
  }
}
