package space2time.daemon.proxy;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import space2time.cli.Sites;
import space2time.daemon.pipeline.PipelineHooks;
import space2time.drivers.emulator.EmulatedCrazyflie;
import space2time.drivers.emulator.Quadrotor;
import space2time.filter.Method;
import space2time.filter.SafetyValues;
import space2time.filter.site.Config;
import space2time.filter.site.ValueSource;
import space2time.flight.Failsafe;
import space2time.flight.Phase;
import space2time.flight.Recorder;
import space2time.flight.TickRecord;
import space2time.sim.ScriptLab;
import space2time.sim.Simulation;

/** A script's view of an emulated drone behind the proxy, in simulated time and in hexadecimal. */
final class ScriptRig {
  /** A table whose near side is at x = 1. */
  static final Config ROOM =
      Sites.parse(
          """
          [room]
          min_m = [-3.0, -2.5, 0.0]
          max_m = [3.0, 2.5, 2.5]
          [[obstacles]]
          center_m = [1.5, 0.0, 0.375]
          size_m = [1.0, 2.0, 0.75]
          """,
          "a room",
          List.of());

  static final SafetyValues VALUES =
      ROOM.openValues(Method.ADAPTIVE, ValueSource.NETWORK, (task, share) -> {});

  final Simulation simulation;
  final ScriptLab lab;
  final VirtualDrone proxy;
  final Quadrotor body;
  final EmulatedCrazyflie drone;
  final List<String> received = new ArrayList<>();
  final List<String> notices = new ArrayList<>();
  final Set<Failsafe> failsafes = EnumSet.noneOf(Failsafe.class);
  TickRecord tick = new TickRecord();

  private final Packet packet = new Packet();

  ScriptRig(String... overrides) {
    this(
        overrides.length == 0 ? ROOM : ROOM.with(List.of(overrides)),
        Method.ADAPTIVE,
        VALUES,
        Recorder.NONE);
  }

  /** Connects, and waits for the standby's checks. */
  ScriptRig(Config config, Method method, SafetyValues values, Recorder recorder) {
    simulation = new Simulation(config, method, values, 1, recorder, PipelineHooks.NONE);
    lab = new ScriptLab(config, null, 1);
    lab.prepare(simulation.lab());
    body = simulation.lab().emulator().body();
    drone = simulation.lab().emulator().drone();
    proxy =
        new VirtualDrone(
            simulation.control(),
            true,
            400,
            bytes -> received.add(HexFormat.of().formatHex(bytes.array(), 0, bytes.limit())),
            notices::add);
    simulation.awaitReady();
    run(0.02);
    proxy.connect();
    run(0.9);
  }

  static String floats(double... values) {
    ByteBuffer out = ByteBuffer.allocate(4 * values.length).order(ByteOrder.LITTLE_ENDIAN);
    Arrays.stream(values).forEach(value -> out.putFloat((float) value));
    return HexFormat.of().formatHex(out.array());
  }

  static String shorts(int... values) {
    return Arrays.stream(values)
        .mapToObj(value -> "%02x%02x".formatted(value & 0xFF, (value >> 8) & 0xFF))
        .collect(Collectors.joining());
  }

  static String text(String name) {
    return HexFormat.of()
        .formatHex((name + ".").replace('.', '\0').getBytes(StandardCharsets.US_ASCII));
  }

  static String position(double x, double y, double z) {
    return "7c07" + floats(x, y, z, 0);
  }

  static String takeOff(double heightM, double durationS) {
    return "8c0700" + floats(heightM, 0) + "01" + floats(durationS);
  }

  static String land(double durationS) {
    return "8c0800" + floats(0, 0) + "01" + floats(durationS);
  }

  static String goTo(double x, double y, double z, double durationS) {
    return "8c0c000000" + floats(x, y, z, 0, durationS);
  }

  ScriptRig send(String hex) {
    packet.bytes.clear().put(HexFormat.of().parseHex(hex)).flip();
    proxy.onPacket(packet);
    return this;
  }

  ScriptRig run(double durationS) {
    return stream(durationS, () -> "");
  }

  ScriptRig stream(double durationS, String hex) {
    return stream(durationS, () -> hex);
  }

  /** Ticks for a time, and sends a packet before each tick unless it is empty. */
  ScriptRig stream(double durationS, Supplier<String> packets) {
    for (long left = Math.round(50 * durationS); left > 0; left--) {
      String hex = packets.get();
      if (!hex.isEmpty()) {
        send(hex);
      }
      tick = simulation.tick();
      failsafes.addAll(tick.failsafes());
      proxy.doWork(Math.round(1e9 * simulation.timeS()));
    }
    return this;
  }

  /** Sends a request, and returns its answer without the header. */
  String ask(String hex) {
    received.clear();
    send(hex).run(0.06);
    int route = Integer.parseInt(hex.substring(0, 2), 16) & 0xF3;
    return received.stream()
        .filter(reply -> (Integer.parseInt(reply.substring(0, 2), 16) & 0xF3) == route)
        .map(reply -> reply.substring(2))
        .findFirst()
        .orElse("");
  }

  /** The id of a parameter ("2c") or log variable ("5c"), from the table that the proxy serves. */
  String id(String header, String name) {
    for (int id = 0; ; id++) {
      send(header + "02" + shorts(id));
      String item = received.remove(received.size() - 1);
      assertThat(item.length()).as(name).isGreaterThan(4);
      if (item.substring(10).equals(text(name))) {
        return shorts(id);
      }
    }
  }

  /** Takes off by the high-level commander. */
  ScriptRig hover() {
    return send(takeOff(0.5, 1.5)).run(2.5);
  }

  /** Waits for a gentle landing on the floor, with no collision on the way. */
  void assertLands() {
    assertLands(0.5);
  }

  void assertLands(double fastestMps) {
    for (int i = 0; i < 100 && tick.phase().powered(); i++) {
      run(0.2);
    }
    assertThat(tick.phase()).isIn(Phase.LANDED, Phase.PREFLIGHT, Phase.IDLE);
    assertThat(body.isOnGround()).isTrue();
    assertThat(body.z()).isLessThan(0.01);
    assertThat(body.hardestImpactMps()).isLessThan(fastestMps);
    assertThat(lab.collisions()).isZero();
  }
}
