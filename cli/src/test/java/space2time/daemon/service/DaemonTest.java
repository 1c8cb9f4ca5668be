package space2time.daemon.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.function.Function;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;
import space2time.filter.site.Progress;
import space2time.flight.Failsafe;
import space2time.flight.Phase;
import space2time.flight.Source;
import space2time.flight.TickField;
import space2time.flight.TickRecord;
import space2time.journal.JournalDirectory;
import space2time.journal.JournalReader;
import space2time.journal.JournalSummary;
import space2time.journal.JournalSummary.Outcome;
import space2time.journal.Replay;
import space2time.journal.Variation;

/**
 * The real daemon against the real emulator. Flights take real time, so the labs run side by side.
 */
class DaemonTest {
  private static final String TAKE_OFF = "{'request':'takeoff','wait':true}";

  @TempDir Path root;

  private interface Story {
    void play(Lab lab) throws Exception;
  }

  @TestFactory
  List<DynamicTest> labs() {
    return List.of(
        begin("under systemd: a mission, a second flight, SIGTERM", DaemonTest::underSystemd),
        begin("the Python example, then a hung controller", DaemonTest::controllers),
        begin("a second daemon, kill -9 and a restart", DaemonTest::killed),
        begin("a full disk, then a landing that takes too long", DaemonTest::fullDisk));
  }

  private DynamicTest begin(String name, Story story) {
    FutureTask<Boolean> task = new FutureTask<>(() -> play(story) || play(story) || play(story));
    new Thread(task, name).start();
    return DynamicTest.dynamicTest(
        name,
        () -> {
          try {
            assertThat(task.get()).as("a run in which the machine did not stall").isTrue();
          } catch (ExecutionException e) {
            throw e.getCause();
          }
        });
  }

  /** Returns false if the story failed after a stall of the machine, and so proves nothing. */
  private boolean play(Story story) throws Exception {
    try (Lab lab = new Lab(Files.createTempDirectory(root, ""))) {
      try {
        story.play(lab);
        return true;
      } catch (AssertionError | IOException e) {
        AssertionError failure =
            new AssertionError(e.getMessage() + "\nThe logs:\n" + lab.logs(), e);
        if (!lab.stalledInFlight()) {
          throw failure;
        }
        failure.printStackTrace();
        return false;
      }
    }
  }

  private static void underSystemd(Lab lab) throws Exception {
    String notify = lab.directory.resolve("notify").toString();
    try (NotifySocket systemd = new NotifySocket(notify)) {
      lab.signal(lab.emulator, "STOP");
      Product daemon =
          lab.startDaemon(
              Map.of("NOTIFY_SOCKET", notify, "WATCHDOG_USEC", "1000000"),
              lab.run(lab.socket, lab.journals, "service.control_cpu=1023"));
      Await.until(
          "a status",
          () ->
              systemd.messages().stream()
                  .anyMatch(m -> m.startsWith("STATUS=waiting for hardware")));
      assertThat(systemd.messages())
          .containsSubsequence("STATUS=warming up", "READY=1", "WATCHDOG=1");
      assertThat(daemon.err())
          .contains("not pinned")
          .doesNotContain(lab.status().get("page").asText());
      assertThat(lab.get("/health")).contains("\"healthy\":true", "\"ready\":false");
      lab.signal(lab.emulator, "CONT");

      Path mission =
          Files.writeString(
              lab.directory.resolve("m.toml"),
              "[mission]\ngoals = [[-0.6, 1.3, 1], [-0.4, 1.2, 1]]");
      Product ctl =
          lab.start(
              Map.of(),
              Product.space2time(
                  Lab.QUICK_JVM,
                  "ctl",
                  "--socket",
                  lab.socket,
                  "mission",
                  mission,
                  "--wait",
                  "--json"));
      assertThat(ctl.exitCode()).isZero();
      assertThat(ctl.out()).contains("\"state\":\"landed\"", "\"position\":[");

      lab.order(TAKE_OFF);
      assertThat(lab.order("{'request':'goto','goal':[-0.5,1.25]}").get("goal"))
          .hasToString("[-0.5,1.25]");
      assertThat(lab.get("/metrics"))
          .contains("space2time_flights_total 2.0", "space2time_phase{phase=\"flying\"} 1.0")
          .containsPattern("space2time_pose_to_radio_seconds_count [1-9]");
      daemon.process.destroy();
      assertThat(daemon.exitCode()).isZero();
      assertThat(systemd.messages())
          .containsSubsequence(
              "STATUS=flying", "STOPPING=1", "STATUS=landing", "WATCHDOG=1", "STATUS=landed");
    }
    assertThat(lab.socket).doesNotExist();
    List<Path> journals = new JournalDirectory(lab.journals).journals();
    assertThat(journals).hasSize(2);
    for (Path journal : journals) {
      assertThat(JournalSummary.of(JournalReader.open(journal)).outcome())
          .isEqualTo(Outcome.LANDED);
      assertThat(replay(journal, tick -> tick.get(TickField.Z)))
          .anyMatch(z -> z > 1)
          .last()
          .matches(z -> z < 0.1);
    }
    assertThat(replay(journals.get(0), tick -> tick.get(TickField.WAYPOINT)))
        .containsSubsequence(1.0, 2.0);
  }

  private static void controllers(Lab lab) throws Exception {
    lab.startDaemon(Map.of(), lab.run(lab.socket, lab.journals));
    String example = Product.HOME.resolve("examples/controller.py").toString();
    Product python = lab.start(Map.of(), List.of("python3", example, lab.socket.toString(), "3"));
    assertThat(python.exitCode()).isZero();
    assertThat(python.out()).startsWith("The filter stepped in on");
    assertThat(
            replay(
                lab.journals,
                tick ->
                    tick.get(TickField.SOURCE) == Source.CONTROLLER.ordinal()
                        ? tick.get(TickField.X)
                        : -1))
        .anyMatch(x -> x > 0);

    Product hung = lab.start(Map.of(), List.of("python3", example, lab.socket.toString()));
    lab.awaitStatus("source", "controller"::equals);
    lab.signal(hung, "STOP");
    lab.awaitStatus("state", "landed"::equals);
    assertThat(replay(lab.journals, tick -> tick.phase() + " " + tick.failsafes()))
        .containsSubsequence("FLYING [CONTROLLER_LATE]", "LANDING [CONTROLLER_LOST]");

    assertThat(lab.order("{'request':'stop'}").get("state").asText()).isEqualTo("stopped");
    Await.until("the firmware's lock", () -> lab.emulator.err().contains("locked"));
  }

  private static void killed(Lab lab) throws Exception {
    Product daemon = lab.startDaemon(Map.of(), lab.run(lab.socket, lab.journals));
    Path other = lab.directory.resolve("other");
    for (List<String> second : List.of(lab.run(lab.socket, other), lab.run(other, lab.journals))) {
      Product refused = lab.start(Map.of(), second);
      assertThat(refused.exitCode()).isEqualTo(2);
      assertThat(refused.err()).contains("another daemon already uses");
    }

    lab.order(TAKE_OFF);
    double killedAtS = lab.status().get("t").asDouble();
    daemon.close();
    JournalReader journal = JournalReader.open(lab.journals);
    assertThat(JournalSummary.of(journal).outcome()).isEqualTo(Outcome.INCOMPLETE);
    assertThat(replay(lab.journals, tick -> tick.get(TickField.TIME)))
        .last()
        .matches(t -> t > killedAtS - 0.1);

    lab.startDaemon(Map.of(), lab.run(lab.socket, lab.journals));
    lab.awaitStatus("battery_v", volts -> !volts.equals("null"));
    assertThat(lab.status().get("state").asText()).isEqualTo("idle");
    assertThat(lab.get("/metrics")).contains("space2time_flights_total 0.0");
    assertThat(new JournalDirectory(lab.journals).journals()).containsExactly(journal.directory());
  }

  /** The disk is a small tmpfs in a mount namespace of the daemon's own. */
  private static void fullDisk(Lab lab) throws Exception {
    String mount = "mount -t tmpfs -o size=16m none '" + lab.journals + "'";
    assumeTrue(
        lab.start(Map.of(), List.of("sh", "-c", "unshare -Urm " + mount)).exitCode() == 0,
        "needs `unshare` and user namespaces");
    List<String> command =
        new ArrayList<>(List.of("unshare", "-Urm", "sh", "-c", mount + " && exec \"$@\"", "sh"));
    command.addAll(
        lab.run(
            lab.socket,
            lab.journals,
            "journal.min_free_mb=8",
            "flight.preflight_timeout_s=2",
            "service.landing_timeout_s=1"));
    Product daemon = lab.startDaemon(Map.of(), command);
    Path disk = Path.of("/proc/" + daemon.process.pid() + "/root" + lab.journals);
    lab.visibleJournals = disk;

    Await.until("a take-off", () -> lab.ask(TAKE_OFF).get("ok").asBoolean());
    fill(disk.resolve("ballast"));
    lab.awaitStatus("state", "idle"::equals);
    JournalReader.Ending ending = JournalReader.open(disk).read(new JournalReader.Visitor() {});
    assertThat(ending.lostRecords()).isPositive();
    assertThat(ending.closed()).isTrue();
    assertThat(replay(disk, TickRecord::phase)).contains(Phase.FLYING);
    assertThat(lab.get("/metrics"))
        .contains("{failsafe=\"" + TickField.label(Failsafe.JOURNAL_GAP) + "\"} 1.0");
    assertThat(daemon.err()).contains("landed; journal_gap");

    fill(disk.resolve("more ballast"));
    JsonNode refusal = lab.ask(TAKE_OFF);
    assertThat(refusal.path("error").asText()).contains("take-off refused", "free disk space");
    Files.delete(disk.resolve("ballast"));
    Await.until("a take-off", () -> lab.ask(TAKE_OFF).get("ok").asBoolean());

    daemon.process.destroy();
    assertThat(daemon.exitCode()).isOne();
    assertThat(daemon.err()).contains("the motors are cut");
    Await.until("the firmware's lock", () -> lab.emulator.err().contains("locked"));
  }

  private static void fill(Path file) {
    assertThatIOException().isThrownBy(() -> Files.write(file, new byte[17 << 20]));
  }

  /** Replays exactly, and returns something of each tick. */
  private static <T> List<T> replay(Path journal, Function<TickRecord, T> pick) {
    List<T> picked = new ArrayList<>();
    Replay.Result result =
        new Replay(JournalReader.open(journal), Variation.NONE, Progress.SILENT)
            .run((recorded, recomputed) -> picked.add(pick.apply(recorded)));
    assertThat(result.first()).isNull();
    assertThat(result.ending().damage()).isNull();
    return picked;
  }
}
