package space2time.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import space2time.filter.Method;
import space2time.filter.site.ValueSource;
import space2time.journal.Variation;

/** The options that ask what other settings would have done to a recorded flight. */
final class VariationOptions {
  @Option(
      names = "--set",
      paramLabel = "TABLE.KEY=VALUE",
      description =
          "Shows what this setting would have done. adaptive.network=FILE tries another network.")
  List<String> overrides = new ArrayList<>();

  @Option(
      names = "--config",
      paramLabel = "FILE",
      description = "Recomputes the flight with this site and its network.")
  @Nullable Path siteFile;

  @Option(
      names = "--method",
      paramLabel = "M",
      description = "Recomputes the flight with this filter method.")
  @Nullable Method method;

  @Option(
      names = "--values",
      paramLabel = "V",
      description = "Recomputes the flight with these values: network or grid.")
  @Nullable ValueSource values;

  Variation variation() {
    return new Variation(siteFile, List.copyOf(overrides), method, values);
  }
}
