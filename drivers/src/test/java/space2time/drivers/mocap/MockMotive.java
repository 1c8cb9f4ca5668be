package space2time.drivers.mocap;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.function.LongUnaryOperator;
import java.util.function.UnaryOperator;
import space2time.drivers.io.Datagrams;

/**
 * A NatNet server and its client in simulated time. The drone, "cf" with id 1006, moves along x at
 * 1 m/s, so each pose tells when it was taken.
 */
final class MockMotive implements Datagrams {
  static final long MS = 1_000_000;
  static final int DRONE = 1006;
  static final long PERIOD_NS = 10 * MS;

  /** The local clock starts below zero, as a monotonic one may. */
  private static final long START_NS = -2_000 * MS;

  private record Delivery(long atNs, long order, byte[] bytes) {}

  final Heard heard = new Heard();
  final MocapClient client;
  final List<Integer> requests = new ArrayList<>();
  NatNetPackets packets;
  Map<Integer, String> names = Map.of(DRONE, "cf", 2, "wand");
  List<Integer> ids = List.of(2, DRONE);
  boolean answers = true;
  boolean streams = true;
  boolean tracked = true;
  int flags;
  int mode = 3;
  int number;
  long clockAheadNs = 777_000 * MS;
  long nowNs = START_NS;

  /** Each way, for all messages. */
  long wireNs;

  /** How much longer a frame takes, from when it is sent. */
  LongUnaryOperator frameDelayNs = sentNs -> 0;

  UnaryOperator<byte[]> damage = UnaryOperator.identity();

  private final PriorityQueue<Delivery> inFlight =
      new PriorityQueue<>(Comparator.comparingLong(Delivery::atNs).thenComparing(Delivery::order));
  private long order;
  private double droneX;

  MockMotive(String version, MocapSettings settings) {
    packets = NatNetPackets.of(version);
    client = MocapClient.natNet(this, settings, heard);
  }

  MockMotive(String version, String body) {
    this(version, Heard.body(body));
  }

  MockMotive run(int durationMs) {
    for (int i = 0; i < durationMs; i++) {
      step();
      while (client.doWork(nowNs) > 0) {
        assertThat(heard.poses.isEmpty() || heard.lastPose().sampleNs() <= nowNs).isTrue();
      }
    }
    return this;
  }

  /** Lets a millisecond pass without polling the client. */
  void step() {
    nowNs += MS;
    if (streams && nowNs % PERIOD_NS == 0) {
      long exposureNs = nowNs - NatNetPackets.PROCESSING_NS;
      droneX = tracked ? (exposureNs - START_NS) / 1e9 : droneX;
      List<Heard.Body> bodies =
          ids.stream()
              .map(id -> new Heard.Body(id, tracked, id == 2 ? -7 : droneX, 2, 3, 0, 0.6, 0, -0.8))
              .toList();
      byte[] frame = packets.frame(++number, exposureNs + clockAheadNs, flags, bodies);
      deliver(frame, wireNs + frameDelayNs.applyAsLong(nowNs));
    }
  }

  void deliver(byte[] message, long delayNs) {
    inFlight.add(new Delivery(nowNs + delayNs, order++, damage.apply(message)));
  }

  /** How much later than the truth the client places a pose. */
  static double errorMs(Heard.Pose pose) {
    return (pose.sampleNs() - START_NS) / 1e6 - pose.values()[0] * 1e3;
  }

  @Override
  public void send(ByteBuffer datagram) {
    ByteBuffer request = datagram.slice().order(ByteOrder.LITTLE_ENDIAN);
    int id = request.getShort();
    assertThat(request.getShort()).isEqualTo((short) request.remaining());
    requests.add(id);
    byte[] reply =
        switch (answers ? id : -1) {
          case 0 -> packets.serverInfo(1511, false);
          case 2 -> NatNetPackets.message(3, Bytes.little().i32(mode));
          case 4 -> packets.models(names);
          case 12 ->
              NatNetPackets.message(
                  13, Bytes.little().i64(request.getLong(), (nowNs + wireNs + clockAheadNs) / 100));
          default -> null;
        };
    if (reply != null) {
      deliver(reply, 2 * wireNs);
    }
  }

  @Override
  public boolean receive(ByteBuffer datagram) {
    if (inFlight.isEmpty() || inFlight.peek().atNs() > nowNs) {
      return false;
    }
    datagram.clear().put(inFlight.remove().bytes()).flip();
    return true;
  }

  @Override
  public void close() {
    inFlight.clear();
  }
}
