package space2time.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import space2time.filter.site.Config;

/** {@code --config} and {@code --set}. */
final class SiteOptions {
  @Option(
      names = "--config",
      paramLabel = "FILE",
      description = "The site: a TOML file, or the name of a shipped one.")
  @Nullable Path file;

  @Option(
      names = "--set",
      paramLabel = "TABLE.KEY=VALUE",
      description = "Overrides a key of the site.")
  List<String> overrides = new ArrayList<>();

  /** Loads the chosen site, or else the 6D canyon. */
  Config load() {
    return load("canyon-6d");
  }

  /** Loads the chosen site, or else the shipped one of this name. */
  Config load(String shippedDefault) {
    return Sites.load(file == null ? Config.shipped(shippedDefault) : Config.find(file), overrides);
  }
}
