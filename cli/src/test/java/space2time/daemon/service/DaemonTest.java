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
import java.util.concurrent.Phaser;
import java.util.function.Function;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;
import space2time.cli.Invocation;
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
 * They go through three stages together: starting, flying and checking. So no JVM warms up and no
 * journal is replayed while any drone is in the air.
 */
class DaemonTest {
  private static final String TAKE_OFF = "{'request':'takeoff','wait':true}";

  @TempDir Path root;

  /** The test factory is a party until it has begun every lab. */
  private final Phaser stages = new Phaser(1);

  private interface Story {
    void play(Lab lab) throws Exception;
  }

  @TestFactory
  List<DynamicTest> labs() {
    List<DynamicTest> labs =
        List.of(
            begin(
                "under systemd, its log blocked: two flights, Ctrl-Z, SIGTERM",
                DaemonTest::underSystemd),
            begin("the Python example, then a hung controller", DaemonTest::controllers),
            begin("a second daemon, doctor and probe, kill -9 and a restart", DaemonTest::killed),
            begin("a full disk, then a landing that takes too long", DaemonTest::fullDisk));
    stages.arriveAndDeregister();
    return labs;
  }

  private DynamicTest begin(String name, Story story) {
    stages.register();
    FutureTask<?> task = new FutureTask<>(() -> play(story));
    new Thread(task, name).start();
    return DynamicTest.dynamicTest(
        name,
        () -> {
          try {
            task.get();
          } catch (ExecutionException e) {
            throw e.getCause();
          }
        });
  }

  private Lab play(Story story) throws Exception {
    try (Lab lab = new Lab(Files.createTempDirectory(root, ""), stages)) {
      try {
        story.play(lab);
        return lab;
      } catch (AssertionError | IOException e) {
        throw new AssertionError(e.getMessage() + "\nThe logs:\n" + lab.logs(), e);
      }
    } finally {
      stages.arriveAndDeregister();
    }
  }

  private static void underSystemd(Lab lab) throws Exception {
    String notify = lab.directory.resolve("notify").toString();
    try (NotifySocket systemd = new NotifySocket(notify)) {
      lab.signal(lab.emulator, "STOP");
      String pipe = lab.directory.resolve("log").toString();
      assertThat(lab.start(Map.of(), List.of("mkfifo", pipe)).exitCode()).isZero();
      Product reader = lab.start(Map.of(), List.of("cat", pipe));
      List<String> command = new ArrayList<>(List.of("sh", "-c", "exec \"$@\" 2>\"$0\"", pipe));
      command.addAll(lab.run(lab.socket, lab.journals, "service.control_cpu=1023"));
      Product daemon =
          lab.startDaemon(Map.of("NOTIFY_SOCKET", notify, "WATCHDOG_USEC", "1000000"), command);
      Await.until(
          "a status",
          () ->
              systemd.messages().stream()
                  .anyMatch(m -> m.startsWith("STATUS=waiting for hardware")));
      assertThat(systemd.messages())
          .containsSubsequence("STATUS=warming up", "READY=1", "WATCHDOG=1");
      Await.until("the log", () -> reader.out().contains("Live page"));
      assertThat(reader.out())
          .contains("not pinned")
          .doesNotContain(lab.status().get("page").asText());
      assertThat(lab.get("/health")).contains("\"healthy\":true", "\"ready\":false");
      lab.signal(lab.emulator, "CONT");
      lab.signal(reader, "STOP");
      lab.start(Map.of(), List.of("dd", "if=/dev/zero", "of=" + pipe));
      lab.awaitReady();
      lab.together();
      flyTwice(lab, daemon);
      assertThat(systemd.messages())
          .containsSubsequence(
              "STATUS=flying", "STOPPING=1", "STATUS=landing", "WATCHDOG=1", "STATUS=landed");
    }
    lab.together();
    checkBothJournals(lab);
  }

  private static void flyTwice(Lab lab, Product daemon) throws Exception {

    Path mission =
        Files.writeString(
            lab.directory.resolve("m.toml"), "[mission]\ngoals = [[-0.6, 1.3, 1], [-0.4, 1.2, 1]]");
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
    lab.signal(daemon, "TSTP");
    assertThat(lab.order("{'request':'goto','goal':[-0.5,1.25]}").get("goal"))
        .hasToString("[-0.5,1.25]");
    assertThat(lab.get("/metrics"))
        .contains("space2time_flights_total 2.0", "space2time_phase{phase=\"flying\"} 1.0")
        .containsPattern("space2time_pose_to_radio_seconds_count [1-9]");
    daemon.process.destroy();
    assertThat(daemon.exitCode()).isZero();
  }

  private static void checkBothJournals(Lab lab) {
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
    lab.awaitReady();
    lab.together();
    String example = Product.HOME.resolve("examples/controller.py").toString();
    Product python = lab.start(Map.of(), List.of("python3", example, lab.socket.toString(), "3"));
    assertThat(python.exitCode()).isZero();
    assertThat(python.out()).startsWith("The filter stepped in on");

    Product hung = lab.start(Map.of(), List.of("python3", example, lab.socket.toString()));
    lab.awaitStatus("source", "controller"::equals);
    lab.signal(hung, "STOP");
    lab.awaitStatus("state", "landed"::equals);
    lab.together();
    List<Path> journals = new JournalDirectory(lab.journals).journals();
    assertThat(
            replay(
                journals.get(0),
                tick ->
                    tick.get(TickField.SOURCE) == Source.CONTROLLER.ordinal()
                        ? tick.get(TickField.X)
                        : -1))
        .anyMatch(x -> x > 0);
    assertThat(replay(journals.get(1), tick -> tick.phase() + " " + tick.failsafes()))
        .containsSubsequence("FLYING [CONTROLLER_LATE]", "LANDING [CONTROLLER_LOST]");
    stopsWithoutJava(lab);
  }

  private static void stopsWithoutJava(Lab lab) throws Exception {
    Map<String, String> noJava = Map.of("JAVA_HOME", lab.directory.toString());
    List<String> stop =
        List.of(Product.HOME + "/space2time", "ctl", "stop", "--socket", lab.socket.toString());
    Product heard = lab.start(noJava, stop);
    assertThat(heard.exitCode()).isZero();
    assertThat(heard.out())
        .containsPattern("^status +stopped.*\\nposition( +-?\\d\\.\\d\\d){3}\\n");
    Await.until("the firmware's lock", () -> lab.emulator.err().contains("locked"));

    lab.emulator.close();
    Product unheard = lab.start(noJava, stop);
    assertThat(unheard.exitCode()).isOne();
    assertThat(unheard.err()).contains("has not acknowledged");
  }

  private static void killed(Lab lab) throws Exception {
    Product daemon = lab.startDaemon(Map.of(), lab.run(lab.socket, lab.journals));
    Path other = lab.directory.resolve("other");
    for (List<String> second : List.of(lab.run(lab.socket, other), lab.run(other, lab.journals))) {
      Product refused = lab.start(Map.of(), second);
      assertThat(refused.exitCode()).isEqualTo(2);
      assertThat(refused.err()).contains("another daemon already uses");
    }

    Product third = lab.start(Map.of(), lab.run(other, lab.directory.resolve("more")));
    assertThat(third.exitCode()).isEqualTo(2);
    assertThat(third.err()).contains("is held by process " + daemon.process.pid());
    assertThat(Invocation.of("probe", lab.drone()).exit()).isOne();
    lab.awaitReady();
    lab.together();

    lab.order(TAKE_OFF);
    Invocation doctor =
        Invocation.of(
            "doctor",
            "--journal",
            other + "s",
            "--set",
            "drone.uri=" + lab.drone().replace("127.0.0.1", "localhost"));
    assertThat(doctor.exit()).isOne();
    assertThat(doctor.out()).contains("FAILED   drone_free", "ctl status");
    assertThat(lab.status().get("summary").asText()).isEqualTo("flying");
    double killedAtS = lab.status().get("t").asDouble();
    daemon.close();
    lab.together();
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
    lab.awaitReady();
    lab.together();

    lab.order(TAKE_OFF);
    fill(disk.resolve("ballast"));
    lab.awaitStatus("state", "idle"::equals);
    Path kept = Files.createDirectory(lab.directory.resolve("kept"));
    String journal = new JournalDirectory(disk).journals().get(0).toString();
    assertThat(lab.start(Map.of(), List.of("cp", "-r", journal, kept.toString())).exitCode())
        .isZero();
    assertThat(lab.get("/metrics"))
        .contains("{failsafe=\"" + TickField.label(Failsafe.JOURNAL_GAP) + "\"} 1.0");
    assertThat(daemon.err()).contains("landed; journal_gap");

    fill(disk.resolve("more ballast"));
    JsonNode refusal = lab.ask(TAKE_OFF);
    assertThat(refusal.path("error").asText()).contains("take-off refused", "free disk space");
    Files.delete(disk.resolve("ballast"));
    lab.awaitReady();
    lab.order(TAKE_OFF);
    daemon.process.destroy();
    assertThat(daemon.exitCode()).isOne();
    assertThat(daemon.err()).contains("the motors are cut");
    lab.together();
    JournalReader.Ending ending = JournalReader.open(kept).read(new JournalReader.Visitor() {});
    assertThat(ending.lostRecords()).isPositive();
    assertThat(ending.closed()).isTrue();
    assertThat(replay(kept, TickRecord::phase)).contains(Phase.FLYING);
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
