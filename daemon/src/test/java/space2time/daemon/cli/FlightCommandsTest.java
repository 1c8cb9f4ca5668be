package space2time.daemon.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.StreamSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import space2time.daemon.config.Config;
import space2time.daemon.sim.EmulatedLab;
import space2time.drivers.emulator.Emulator;
import space2time.drivers.emulator.EmulatorServer;

/** {@code demo}, {@code doctor} and {@code faults}, as their users run them. */
class FlightCommandsTest {
  @TempDir Path directory;

  private record Result(int exitCode, String out, String err) {
    JsonNode json() throws IOException {
      return new ObjectMapper().readTree(out);
    }
  }

  private static Result run(Object... arguments) {
    PrintStream original = System.out;
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    StringWriter err = new StringWriter();
    System.setOut(new PrintStream(out, true, UTF_8));
    try {
      int exitCode =
          CommandTree.create()
              .setErr(new PrintWriter(err))
              .execute(Arrays.stream(arguments).map(String::valueOf).toArray(String[]::new));
      return new Result(exitCode, out.toString(UTF_8), err.toString());
    } finally {
      System.setOut(original);
    }
  }

  @Test
  void demoFliesAndItsJournalReplaysTickForTick() throws IOException {
    Result demo = run("demo", "--fast", "--json", "--seed", 3, "--journal", directory);
    JsonNode json = demo.json();
    assertThat(demo.exitCode()).isZero();
    assertThat(json.get("collisions").asInt()).isZero();
    assertThat(json.get("landed").asBoolean()).isTrue();
    assertThat(json.get("min_clearance_m").asDouble()).isBetween(0.05, 0.4);
    assertThat(json.get("interventions").asInt()).isPositive();
    assertThat(json.get("backend").asText()).isNotEmpty();
    JsonNode replay = run("replay", json.get("journal").asText(), "--json").json();
    assertThat(replay.get("ticks")).isEqualTo(json.get("ticks"));
    assertThat(replay.get("mismatches").asInt()).isZero();
  }

  @Test
  void demoWithoutTheFilterNamesTheSeedsThatCollide() {
    Result demo = run("demo", "--flights", 3, "--method", "none");
    assertThat(demo.exitCode()).isZero();
    assertThat(demo.out()).contains("Failed flights").doesNotContain("Collisions          0");
  }

  @Test
  void demoSaysWhyATakeoffWasRefused() {
    Result demo =
        run("demo", "--fast", "--journal", directory, "--set", "flight.takeoff_battery_v=5");
    assertThat(demo.exitCode()).isEqualTo(1);
    assertThat(demo.out()).contains("change the battery");
  }

  @Test
  void faultsPrintsTheSeedOfAFailureWhichThenRepeatsAlone() throws IOException {
    assertThat(run("faults", "--flights", 2, "--json").json().get("broken_invariants").asInt())
        .isZero();
    Result all = run("faults", "--flights", 4, "--method", "none", "--json");
    JsonNode failure = all.json().get("failures").get(0);
    assertThat(all.exitCode()).isEqualTo(1);
    Result one =
        run(
            "faults",
            "--flights",
            1,
            "--method",
            "none",
            "--seed",
            failure.get("seed"),
            "--journal",
            directory);
    assertThat(one.out()).contains("Seed " + failure.get("seed"), failure.get("broken").asText());
    assertThat(run("replay", directory).exitCode()).isZero();
  }

  @ParameterizedTest
  @CsvSource({
    "demo --flights 0, --flights must be",
    "faults --flights 2 --journal x, --flights 1",
    "demo --flights 2 --journal x, keeps no journals",
    "doctor --set drone.uri=radio://0/800, drone.uri",
    "doctor --set mocap.uri=tracker://127.0.0.1, mocap.uri",
    "doctor --set mocap.axes=up, mocap.axes",
    "doctor --set drone.imu_period_ms=15, multiple of 10"
  })
  void badInputIsNamed(String line, String named) {
    Result result = run((Object[]) line.split(" ", -1));
    assertThat(result.exitCode()).isEqualTo(2);
    assertThat(result.err()).contains(named);
  }

  @Test
  void aModelThatIsNoDroneIsRefused() {
    assertThat(run("demo", "--config", Config.shipped("canyon-4d")).err()).contains("crazyflie-6d");
  }

  @Test
  void doctorListsTheBodiesSeenAndThenPassesWithoutStartingTheMotors() throws IOException {
    Emulator lab =
        new EmulatedLab(Config.load(Config.shipped("canyon-6d"), List.of()), 1).emulator();
    boolean[] driven = {false};
    lab.onStep(() -> driven[0] |= lab.body().thrustN() > 0);
    try (EmulatorServer server = new EmulatorServer(lab, 0, 0)) {
      server.start();
      JsonNode wrong = doctor(server, "cf2").json();
      assertThat(wrong.get("ready").asBoolean()).isFalse();
      assertThat(check(wrong, "mocap_body").get("detail").asText()).contains("cf2", "cf1", "wand");
      assertThat(check(wrong, "heading").get("status").asText()).isEqualTo("skipped");
      Result right = doctor(server, "cf1");
      assertThat(right.exitCode()).as(right.out()).isZero();
    }
    assertThat(driven[0]).isFalse();
  }

  private Result doctor(EmulatorServer server, String body) {
    return run(
        "doctor",
        "--json",
        "--journal",
        directory,
        "--set",
        "drone.uri=" + server.droneUri(),
        "--set",
        "mocap.uri=" + server.mocapUri(),
        "--set",
        "mocap.body=" + body,
        "--set",
        "flight.max_pose_age_s=0.3");
  }

  private static JsonNode check(JsonNode result, String name) {
    return StreamSupport.stream(result.get("checks").spliterator(), false)
        .filter(check -> check.get("name").asText().equals(name))
        .findFirst()
        .orElseThrow();
  }
}
