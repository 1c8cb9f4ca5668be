package space2time.cli;

import java.nio.file.Path;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import space2time.daemon.pipeline.HardwareKeys;
import space2time.daemon.pipeline.PipelineHooks;
import space2time.daemon.service.Daemon;
import space2time.daemon.service.DefaultPaths;
import space2time.filter.site.Config;
import space2time.flight.Envelope;
import space2time.sim.JitWarmup;

/** {@code space2time run}. */
@Command(
    name = "run",
    description = {
      "Runs the daemon. It waits for drone and mocap, and flies only when told to.",
      "Ctrl-C or SIGTERM lands the drone, then exits. Without --config it flies the drone that"
          + " `space2time emulate` serves."
    },
    footer = {"", "Example:", "  space2time run --config config/lab.toml"})
final class RunCommand implements Callable<Integer> {
  @Option(
      names = "--journal",
      paramLabel = "DIR",
      description = "Where journals go. By default ~/.local/state/space2time/journals.")
  Path journals = DefaultPaths.ofThisProcess().journals();

  @Option(
      names = "--socket",
      paramLabel = "PATH",
      description = "The control socket. By default where `space2time ctl` looks.")
  Path socket = DefaultPaths.ofThisProcess().socket();

  @Mixin SiteOptions site;
  @Mixin FilterOptions filter;

  @Override
  public Integer call() {
    Config config = site.load();
    Envelope.of(config);
    HardwareKeys.check(config);
    return Daemon.run(
            config,
            filter.method,
            () -> filter.open(config),
            values -> JitWarmup.fly(config, filter.method, values),
            journals,
            socket,
            PipelineHooks.NONE)
        ? 0
        : 1;
  }
}
