package space2time.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.StreamSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import space2time.drivers.emulator.Emulator;
import space2time.drivers.emulator.EmulatorServer;
import space2time.filter.site.Config;
import space2time.sim.EmulatedLab;

/** {@code demo}, {@code doctor} and {@code faults}, as their users run them. */
class FlightCommandsTest {
  @TempDir Path directory;

  @Test
  void demoFliesAndItsJournalReplaysTickForTick() {
    Invocation demo =
        Invocation.of("demo", "--fast", "--json", "--seed", 3, "--journal", directory);
    JsonNode json = demo.json();
    assertThat(demo.exit()).isZero();
    assertThat(json.get("collisions").asInt()).isZero();
    assertThat(json.get("landed").asBoolean()).isTrue();
    assertThat(json.get("min_clearance_m").asDouble()).isBetween(0.05, 0.4);
    assertThat(json.get("interventions").asInt()).isPositive();
    assertThat(json.get("backend").asText()).isNotEmpty();
    JsonNode replay = Invocation.of("replay", json.get("journal").asText(), "--json").json();
    assertThat(replay.get("ticks")).isEqualTo(json.get("ticks"));
    assertThat(replay.get("mismatches").asInt()).isZero();
  }

  @Test
  void demoWithoutTheFilterNamesTheSeedsThatCollide() {
    Invocation demo = Invocation.of("demo", "--flights", 3, "--method", "none");
    assertThat(demo.exit()).isZero();
    assertThat(demo.out()).contains("Failed flights").doesNotContain("Collisions          0");
  }

  @Test
  void demoSaysWhyATakeoffWasRefused() {
    Invocation demo =
        Invocation.of(
            "demo", "--fast", "--journal", directory, "--set", "flight.takeoff_battery_v=5");
    assertThat(demo.exit()).isEqualTo(1);
    assertThat(demo.out()).contains("change the battery");
  }

  @Test
  void faultsPrintsTheSeedOfAFailureWhichThenRepeatsAlone() {
    assertThat(
            Invocation.of("faults", "--flights", 2, "--json")
                .json()
                .get("broken_invariants")
                .asInt())
        .isZero();
    Invocation all = Invocation.of("faults", "--flights", 4, "--method", "none", "--json");
    JsonNode failure = all.json().get("failures").get(0);
    assertThat(all.exit()).isEqualTo(1);
    Invocation one =
        Invocation.of(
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
    assertThat(Invocation.of("replay", directory).exit()).isZero();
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
    Invocation result = Invocation.of((Object[]) line.split(" ", -1));
    assertThat(result.exit()).isEqualTo(2);
    assertThat(result.errors()).contains(named);
  }

  @Test
  void aModelThatIsNoDroneIsRefused() {
    assertThat(Invocation.of("demo", "--config", Config.shipped("canyon-4d")).errors())
        .contains("crazyflie-6d");
  }

  @Test
  void doctorListsTheBodiesSeenAndThenPassesWithoutStartingTheMotors() throws IOException {
    Emulator lab =
        new EmulatedLab(Sites.load(Config.shipped("canyon-6d"), List.of()), 1).emulator();
    boolean[] driven = {false};
    lab.onStep(() -> driven[0] |= lab.body().thrustN() > 0);
    try (EmulatorServer server = new EmulatorServer(lab, 0, 0)) {
      server.start();
      JsonNode wrong = doctor(server, "cf2").json();
      assertThat(wrong.get("ready").asBoolean()).isFalse();
      assertThat(check(wrong, "mocap_body").get("detail").asText()).contains("cf2", "cf1", "wand");
      assertThat(check(wrong, "heading").get("status").asText()).isEqualTo("skipped");
      Invocation right = doctor(server, "cf1");
      assertThat(right.exit()).as(right.out()).isZero();
    }
    assertThat(driven[0]).isFalse();
  }

  private Invocation doctor(EmulatorServer server, String body) {
    return Invocation.of(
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
