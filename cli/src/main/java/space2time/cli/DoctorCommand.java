package space2time.cli;

import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import space2time.daemon.service.DefaultPaths;
import space2time.daemon.service.Doctor;
import space2time.filter.site.Config;

/** {@code space2time doctor}. */
@Command(
    name = "doctor",
    description = {
      "Makes the pre-flight checks on the site's drones and mocap, and gives the fix for each that fails.",
      "It never starts the motors. Exits with 1 if a check fails. It leaves alone a drone that a daemon holds: use `ctl status` then."
    },
    footer = {"", "Example:", "  space2time doctor --config config/lab.toml"})
final class DoctorCommand implements Callable<Integer> {
  @Mixin SiteOptions site;
  @Mixin FilterOptions filter;
  @Mixin Output output;

  @Option(
      names = "--journal",
      paramLabel = "DIR",
      description = "Where `run` will keep its journals.")
  @Nullable Path journals;

  @Override
  public Integer call() {
    Config config = site.load();
    Doctor doctor =
        new Doctor(
            config,
            () -> filter.open(config),
            journals == null ? DefaultPaths.ofThisProcess().journals() : journals);
    output.print(doctor.toJson(), doctor.toText());
    return doctor.isReady() ? 0 : 1;
  }
}
