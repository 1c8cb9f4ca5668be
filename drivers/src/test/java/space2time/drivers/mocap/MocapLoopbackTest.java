package space2time.drivers.mocap;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.sun.management.ThreadMXBean;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.net.InetSocketAddress;
import java.net.NetworkInterface;
import java.net.SocketAddress;
import java.net.StandardProtocolFamily;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.DatagramChannel;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Each protocol on real sockets. The test's thread plays the server, and the clock is made up. */
class MocapLoopbackTest {
  private static final InetSocketAddress ANY_PORT = new InetSocketAddress("127.0.0.1", 0);
  private static final NatNetPackets PACKETS = NatNetPackets.of("4.1");
  private static final int FRAMES = 3000;

  /** One step of a mock server. */
  private interface Server {
    void step(int number) throws IOException;
  }

  private final ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
  private final ByteBuffer request = ByteBuffer.allocate(1024).order(ByteOrder.LITTLE_ENDIAN);
  private MocapClient client;
  private SocketAddress subscriber;
  private SocketChannel connection;
  private int number;
  private int poses;
  private double lastX;
  private int allocatingPolls;

  @AfterEach
  void close() throws IOException {
    client.close();
    if (connection != null) {
      connection.close();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"to the sender", "to the data port", "to the group"})
  void natNetFramesAreTakenWhereverTheyGo(String route) throws IOException {
    boolean multicast = route.endsWith("group");
    int dataPort;
    try (DatagramChannel free = DatagramChannel.open().bind(ANY_PORT)) {
      dataPort = free.socket().getLocalPort();
    }
    try (DatagramChannel server =
        DatagramChannel.open(StandardProtocolFamily.INET).bind(ANY_PORT)) {
      server.configureBlocking(false);
      server.setOption(
          StandardSocketOptions.IP_MULTICAST_IF,
          NetworkInterface.getByInetAddress(ANY_PORT.getAddress()));
      server.setOption(StandardSocketOptions.IP_MULTICAST_TTL, 0);
      String place = "://127.0.0.1:" + server.socket().getLocalPort();
      open(multicast ? "natnet+multicast" + place + "?data_port=" + dataPort : "natnet" + place);
      SocketAddress data =
          new InetSocketAddress(multicast ? "239.255.77.1" : "127.0.0.1", dataPort);
      assertTracksWithoutAllocating(
          step -> {
            answer(server, PACKETS.serverInfo(dataPort, multicast));
            Heard.Body body = new Heard.Body(4, true, step / 1000.0, 0, 0, 0, 0, 0, 1);
            ByteBuffer frame =
                ByteBuffer.wrap(PACKETS.frame(step, step * 10_000_000L, 0, List.of(body)));
            if (subscriber != null) {
              server.send(frame, route.endsWith("sender") ? subscriber : data);
            }
          });
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"vrpn", "qualisys"})
  void tcpServersAreFollowedAcrossALostConnection(String scheme) throws IOException {
    boolean vrpn = scheme.equals("vrpn");
    List<byte[]> opening =
        vrpn
            ? List.of(VrpnTest.COOKIE, VrpnTest.POSE_TYPE, VrpnTest.name(-1, 3, "cf"))
            : List.of(QualisysTest.GREETING, QualisysTest.VERSION_SET, QualisysTest.BODIES);
    try (ServerSocketChannel listening = ServerSocketChannel.open().bind(ANY_PORT)) {
      listening.configureBlocking(false);
      open(scheme + "://127.0.0.1:" + listening.socket().getLocalPort());
      Server server =
          step -> {
            SocketChannel accepted = listening.accept();
            if (accepted != null) {
              connection = accepted.setOption(StandardSocketOptions.TCP_NODELAY, true);
              connection.write(opening.stream().map(ByteBuffer::wrap).toArray(ByteBuffer[]::new));
            }
            if (connection != null && connection.isOpen()) {
              byte[] frame =
                  vrpn
                      ? VrpnTest.pose(step * 10_000, 3, 0, step / 1000.0)
                      : QualisysTest.frame(step, step, 0, 0, 0, 1);
              connection.write(ByteBuffer.wrap(frame));
            }
          };
      assertTracksWithoutAllocating(server);
      connection.close();
      int before = poses;
      runUntil(server, () -> poses > before + 10);
    }
    connection.close();
    runUntil(step -> {}, () -> client.state() == MocapState.NO_SERVER);
    assertThat(client.diagnosis()).contains("no mocap server answers at 127.0.0.1:", "firewall");
  }

  private void open(String uri) {
    client =
        MocapClient.open(
            uri,
            Heard.body("cf"),
            (sampleNs, x, y, z, qx, qy, qz, qw) -> {
              poses++;
              lastX = x;
            });
  }

  private void answer(DatagramChannel server, byte[] info) throws IOException {
    for (SocketAddress from; (from = server.receive(request.clear())) != null; ) {
      subscriber = from;
      if (request.getShort(0) == 0) {
        server.send(ByteBuffer.wrap(info), from);
      } else if (request.getShort(0) == 4) {
        server.send(ByteBuffer.wrap(PACKETS.models(Map.of(4, "cf"))), from);
      }
    }
  }

  /** The JVM itself may allocate on this thread now and then, as it links and compiles. */
  private void assertTracksWithoutAllocating(Server server) throws IOException {
    runUntil(server, () -> poses > 200);
    allocatingPolls = 0;
    runUntil(server, () -> poses > 200 + FRAMES);
    assertThat(allocatingPolls).isLessThan(10);
    assertThat(client.state()).isEqualTo(MocapState.TRACKING);
    assertThat(lastX).isCloseTo(number / 1000.0, within(0.05));
    assertThat(client.badPackets()).isZero();
  }

  private void runUntil(Server server, BooleanSupplier done) throws IOException {
    for (int steps = 0; !done.getAsBoolean(); steps++) {
      assertThat(steps).withFailMessage(client::diagnosis).isLessThan(3 * FRAMES);
      server.step(++number);
      long before = threads.getCurrentThreadAllocatedBytes();
      int work = client.doWork(number * 10_000_000L) + client.doWork(number * 10_000_000L);
      allocatingPolls += threads.getCurrentThreadAllocatedBytes() > before ? 1 : 0;
      if (work == 0) {
        LockSupport.parkNanos(1_000_000);
      }
    }
  }
}
