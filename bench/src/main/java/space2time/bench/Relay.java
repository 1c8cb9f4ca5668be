package space2time.bench;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;

/** The least that any program can do between a pose and a setpoint: block, read, send. */
public final class Relay {
  private static final int SETPOINT_BYTES = 15;

  private Relay() {}

  /** Prints its port, then answers each datagram to the port that it is given, until killed. */
  public static void main(String[] args) throws IOException {
    InetSocketAddress target = Wiretap.loopback(Integer.parseInt(args[0]));
    ByteBuffer datagram = ByteBuffer.allocateDirect(1 << 16);
    try (DatagramChannel in = Wiretap.open();
        DatagramChannel out = Wiretap.open()) {
      System.out.println(in.socket().getLocalPort());
      while (true) {
        in.receive(datagram.clear());
        out.send(datagram.position(0).limit(SETPOINT_BYTES), target);
      }
    }
  }
}
