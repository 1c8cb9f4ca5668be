package space2time.cli;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import org.agrona.IoUtil;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import space2time.daemon.pipeline.HardwareKeys;
import space2time.daemon.script.ScriptRun;
import space2time.daemon.service.Daemon;
import space2time.daemon.service.DefaultPaths;
import space2time.filter.config.BadInputException;
import space2time.filter.scenario.WindShape;
import space2time.filter.site.Config;
import space2time.flight.Envelope;
import space2time.flight.TickField;
import space2time.sim.JitWarmup;
import space2time.sim.ScriptLab;

/** {@code space2time fly}. */
@Command(
    name = "fly",
    description = {
      "Runs a cflib script, unchanged, behind the filter. It starts the daemon and its proxy, runs the command with CFLIB_URI and CFLIB_URIS set, and lands.",
      "Exits with the command's code. With --json, the command's output goes to standard error."
    },
    footer = {
      "",
      "Example:",
      "  space2time fly --config room --emulate -- python3 examples/cflib_flight.py"
    })
final class FlyCommand implements Callable<Integer> {
  @Mixin SiteOptions site;
  @Mixin FilterOptions filter;
  @Mixin Output output;

  @Option(names = "--emulate", description = "Flies emulated drones, and contacts no real one.")
  boolean emulate;

  @Option(
      names = "--wind",
      paramLabel = "W",
      description =
          "With --emulate, a wind of the study, such as gusts. By default the air is still.")
  @Nullable WindShape wind;

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "With --emulate, draws wind and noise (default 1).")
  long seed = 1;

  @Option(
      names = "--journal",
      paramLabel = "DIR",
      description = "Where the journals go. By default, where `run` keeps them.")
  Path journals = DefaultPaths.ofThisProcess().journals();

  @Option(
      names = "--socket",
      paramLabel = "PATH",
      description =
          "The control socket. By default where `space2time ctl` looks, but a temporary one with --emulate.")
  @Nullable Path socket;

  @Parameters(
      arity = "1..*",
      paramLabel = "COMMAND",
      description = "The program and its arguments, after --.")
  List<String> command = new ArrayList<>();

  @Override
  public Integer call() throws IOException, InterruptedException {
    if (wind != null && !emulate) {
      throw new BadInputException(
          "--wind blows only in the emulator; add --emulate, or leave it out");
    }
    Config config = ScriptRun.withProxy(site.load());
    Envelope.of(config);
    HardwareKeys.check(config);
    ScriptLab lab = emulate ? new ScriptLab(config, wind, seed) : null;
    Path scratch = Files.createTempDirectory("space2time-");
    Path usual = emulate ? scratch.resolve("control.sock") : DefaultPaths.ofThisProcess().socket();
    try (ScriptRun run =
        new ScriptRun(config, command, output.json, lab == null ? null : lab::open)) {
      Daemon.run(
          config,
          filter.method,
          () -> filter.open(config),
          values -> JitWarmup.fly(config, filter.method, values),
          journals,
          socket == null ? usual : socket,
          run,
          run);
      ScriptRun.Outcome outcome = run.finish();
      output.print(toJson(outcome, lab), toText(outcome, lab));
      return outcome.exitCode();
    } finally {
      IoUtil.delete(scratch.toFile(), true);
    }
  }

  private static ObjectNode toJson(ScriptRun.Outcome outcome, @Nullable ScriptLab lab) {
    ObjectNode json =
        Output.object()
            .put("exit_code", outcome.exitCode())
            .put("landed", outcome.landed())
            .put("takeoffs", outcome.takeoffs())
            .put("interventions", outcome.interventions())
            .put("dropped_packets", outcome.droppedPackets())
            .put("journal", outcome.journal());
    labels(outcome.failsafes()).forEach(json.putArray("failsafes")::add);
    labels(outcome.refusals()).forEach(json.putArray("refusals")::add);
    return lab == null
        ? json
        : json.put("collisions", lab.collisions()).put("min_clearance_m", lab.minClearanceM());
  }

  private static String toText(ScriptRun.Outcome outcome, @Nullable ScriptLab lab) {
    StringBuilder text = new StringBuilder();
    if (outcome.takeoffs() == 0) {
      text.append("Nothing took off.");
    } else {
      text.append(outcome.landed() ? "Landed." : "Not landed: the motors were cut in flight.");
      text.append(" The filter changed the command on ")
          .append(outcome.interventions())
          .append(" ticks.");
      if (lab != null) {
        text.append(
            String.format(
                Locale.ROOT,
                " Collisions: %d. Least clearance: %.2f m.",
                lab.collisions(),
                lab.minClearanceM()));
      }
    }
    if (!outcome.refusals().isEmpty()) {
      text.append("\nChecks that refused a take-off: ")
          .append(String.join(", ", labels(outcome.refusals())));
    }
    if (!outcome.failsafes().isEmpty()) {
      text.append("\nFailsafes: ").append(String.join(", ", labels(outcome.failsafes())));
    }
    return text + (outcome.journal() == null ? "" : "\nJournal: " + outcome.journal());
  }

  private static List<String> labels(List<? extends Enum<?>> constants) {
    return constants.stream().map(TickField::label).toList();
  }
}
