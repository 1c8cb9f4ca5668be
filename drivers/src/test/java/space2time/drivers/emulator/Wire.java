package space2time.drivers.emulator;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.agrona.concurrent.CachedNanoClock;

/** Talks to the emulated firmware in hexadecimal, without the driver. */
final class Wire {
  final CachedNanoClock clock = new CachedNanoClock();
  final Emulator lab;
  final Quadrotor body;
  final EmulatedCrazyflie drone;
  final List<String> received = new ArrayList<>();
  private final Map<String, String> ids = new HashMap<>();
  private final ByteBuffer packet = PacketQueue.buffer();

  Wire(Airframe airframe, Firmware firmware) {
    lab = new Emulator(1, airframe, firmware, 100, clock);
    body = lab.body();
    drone = lab.drone();
    run(0.3);
  }

  Wire() {
    this(Airframe.BRUSHED, Firmware.V2026_08);
  }

  static String rpyt(double rollDeg, double pitchDeg, double yawRateDegS, double thrust) {
    return "3c" + floats(rollDeg, pitchDeg, yawRateDegS) + u16((int) Math.round(thrust));
  }

  static String floats(double... values) {
    ByteBuffer out = ByteBuffer.allocate(4 * values.length).order(ByteOrder.LITTLE_ENDIAN);
    for (double value : values) {
      out.putFloat((float) value);
    }
    return HexFormat.of().formatHex(out.array());
  }

  static String u16(int value) {
    return "%02x%02x".formatted(value & 0xFF, value >> 8);
  }

  static String ascii(String text) {
    return HexFormat.of().formatHex(text.getBytes(StandardCharsets.US_ASCII));
  }

  static ByteBuffer bytes(String hex) {
    return ByteBuffer.wrap(HexFormat.of().parseHex(hex)).order(ByteOrder.LITTLE_ENDIAN);
  }

  static String hex(ByteBuffer buffer) {
    return HexFormat.of().formatHex(buffer.array(), 0, buffer.limit());
  }

  void run(double durationS) {
    for (long left = Math.round(1000 * durationS); left > 0; left--) {
      clock.advance(1_000_000);
      lab.advance();
      while (drone.push(packet)) {
        received.add(hex(packet));
      }
    }
  }

  /** Sends a packet, and returns what comes back in the next millisecond. */
  String ask(String hex) {
    received.clear();
    drone.receiveDirectly(bytes(hex));
    run(0.001);
    return received.isEmpty() ? "" : received.get(0);
  }

  /** Repeats a packet at 50 Hz. */
  void stream(String hex, double durationS) {
    for (long left = Math.round(50 * durationS); left > 0; left--) {
      drone.receiveDirectly(bytes(hex));
      run(0.02);
    }
  }

  /** Unlocks the thrust, and lets the drone hover 100 m above the floor. */
  Wire hover() {
    ask(rpyt(0, 0, 0, 0));
    lab.surface((x, y, z) -> -100);
    stream(rpyt(0, 0, 0, drone.hoverThrust()), 3);
    return this;
  }

  /** The id of a variable, from the table of contents with this header. */
  String id(String header, String name) {
    return ids.computeIfAbsent(header + name, key -> lookUp(header, name));
  }

  private String lookUp(String header, String name) {
    for (int id = 0; ; id++) {
      String item = ask(header + "02" + u16(id));
      if (item.length() <= 4 || item.substring(10).equals(ascii(name.replace('.', '\0') + '\0'))) {
        return item.substring(4, 8);
      }
    }
  }

  /** One sample of a log variable. */
  double read(String name) {
    ask("5d0609" + "77" + id("5c", name));
    ask("5d030900");
    run(0.002);
    float value = bytes(received.get(1)).getFloat(5);
    ask("5d0209");
    return value;
  }
}
