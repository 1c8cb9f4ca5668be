package space2time.synthesis.analysis;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.zip.CRC32;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import space2time.filter.config.BadInputException;

class UsdLogTest {
  private static final List<String> VARIABLES =
      List.of(
          "stateEstimate.x(f)",
          "stateEstimate.y(f)",
          "stateEstimate.z(f)",
          "stabilizer.roll(f)",
          "stabilizer.pitch(f)",
          "stabilizer.yaw(f)",
          "acc.x(f)",
          "acc.y(f)",
          "acc.z(f)",
          "gyro.x(f)",
          "gyro.y(f)",
          "gyro.z(f)",
          "controller.pitch(f)");

  @TempDir Path directory;

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void findsTheDroneInALogOfSeveralEvents(int version) throws IOException {
    Analyzed result = Analyzed.of(read(log(version, 15)), true);
    assertThat(result.column("t")).hasSize(1500).startsWith(7, 7.01);
    assertThat(result.fitted("dynamics.drag_per_s")).isCloseTo(MadeUpCsv.DRAG, within(0.03));
    assertThat(result.fitted("dynamics.d0")).isCloseTo(MadeUpCsv.D0, withinPercentage(5));
    assertThat(result.fitted("flight.hover_thrust"))
        .isCloseTo(MadeUpCsv.HOVER, withinPercentage(1));
    assertThat(result.fitted("estimator.accelerometer_bias_x_mps2"))
        .isCloseTo(MadeUpCsv.ACCELEROMETER_BIAS, within(0.02));
    assertThat(result.analysis().toToml()).doesNotContain("cut off");
  }

  @Test
  void readsALogThatLostPowerAsFarAsItGoes() throws IOException {
    byte[] whole = log(2, 1);
    Recording recording = read(Arrays.copyOf(whole, whole.length - 20));
    assertThat(recording.rows).hasSize(99);
    assertThat(recording.notes).anyMatch(note -> note.contains("cut off"));
  }

  @Test
  void readsTheOldFormatWithItsPackedState() throws IOException {
    ByteBuffer out = ByteBuffer.allocate(1000).order(ByteOrder.LITTLE_ENDIAN);
    String names =
        "tick(I),stateEstimateZ.x(h),stateEstimateZ.y(h),stateEstimateZ.z(h),stateEstimateZ.quat(I),";
    out.put((byte) 5).put(names.getBytes(UTF_8)).putInt(0);
    for (int i = 0; i < 20; i++) {
      if (i % 10 == 0) {
        out.put((byte) 10);
      }
      out.putInt(10 * i).putShort((short) -i).putShort((short) 0).putShort((short) 900);
      // w is the largest; x is -51, y is 102 and z is 0, in steps of 0.00138.
      out.putInt(3 << 30 | (512 + 51) << 20 | 102 << 10);
      if (i % 10 == 9) {
        out.putInt(0);
      }
    }
    Recording recording = read(Arrays.copyOf(out.array(), out.position()));
    assertThat(recording.pose.timeS(19)).isCloseTo(0.19, within(1e-9));
    assertThat(recording.pose.sample(19))
        .containsExactly(new double[] {-0.019, 0, 0.9, -0.0706, 0.1411, 0, 0.9875}, within(1e-4));
  }

  @Test
  void mangledLogsAreReadOrRefused() throws IOException {
    byte[] whole = log(2, 0.3);
    int refused = 0;
    for (int seed = 0; seed < 100; seed++) {
      Random random = new Random(seed);
      byte[] bytes =
          seed % 4 == 0 ? Arrays.copyOf(whole, random.nextInt(whole.length)) : whole.clone();
      for (int edits = seed % 4; edits > 0; edits--) {
        bytes[random.nextInt(seed % 2 == 0 ? 400 : bytes.length)] = (byte) random.nextInt();
      }
      try {
        assertThat(Analyzed.of(read(bytes), true).csv())
            .as("seed %d", seed)
            .allMatch(line -> line.matches("t,.*|[-0-9.,]+"));
      } catch (BadInputException e) {
        assertThat(e).hasMessageContaining("log00");
        refused++;
      }
    }
    assertThat(refused).isBetween(10, 90);
  }

  private Recording read(byte[] bytes) throws IOException {
    return RecordingFiles.read(Files.write(directory.resolve("log00"), bytes), ReadOptions.NONE);
  }

  /** The made-up flight in the firmware's units, with the thrust in an event of its own. */
  private static byte[] log(int version, double seconds) {
    ByteBuffer out = ByteBuffer.allocate(1 << 18).order(ByteOrder.LITTLE_ENDIAN);
    out.put((byte) 0xBC).putShort((short) version).putShort((short) 2);
    describe(out, 3, "myEvent", List.of("x(B)", "stabilizer.thrust(H)"));
    describe(out, 0xFFFF, "fixedFrequency", VARIABLES);
    MadeUpCsv flight = new MadeUpCsv(1);
    flight.seconds = seconds;
    for (String line : flight.lines(16).stream().skip(1).toList()) {
      double[] r = Arrays.stream(line.split(",")).mapToDouble(Double::parseDouble).toArray();
      long timeMs = 7000 + Math.round(1000 * r[0]);
      stamp(out, 3, version, timeMs).put((byte) 9).putShort((short) (int) Math.min(65_535, r[15]));
      stamp(out, 0xFFFF, version, timeMs);
      double noseUp = -Math.toDegrees(2 * Math.asin(r[5]));
      for (double value :
          new double[] {
            r[1], r[2], r[3], 0, noseUp, 0, r[8], r[9], r[10], 0, Math.toDegrees(r[12]), 0, r[14]
          }) {
        out.putFloat((float) value);
      }
    }
    CRC32 crc = new CRC32();
    crc.update(out.array(), 0, out.position());
    out.putInt((int) crc.getValue());
    return Arrays.copyOf(out.array(), out.position());
  }

  private static void describe(ByteBuffer out, int id, String name, List<String> variables) {
    out.putShort((short) id).put((name + '\0').getBytes(UTF_8)).putShort((short) variables.size());
    variables.forEach(variable -> out.put((variable + '\0').getBytes(UTF_8)));
  }

  private static ByteBuffer stamp(ByteBuffer out, int id, int version, long timeMs) {
    out.putShort((short) id);
    return version == 1 ? out.putInt((int) timeMs) : out.putLong(1000 * timeMs);
  }
}
