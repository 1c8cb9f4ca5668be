package space2time.cli;

import picocli.CommandLine.Option;
import space2time.filter.Method;
import space2time.filter.SafetyValues;
import space2time.filter.site.Config;
import space2time.filter.site.ValueSource;

/** {@code --method} and {@code --values}. */
final class FilterOptions {
  @Option(
      names = "--method",
      paramLabel = "M",
      description = "adaptive (default), paper, naive, worst-case or none.")
  Method method = Method.ADAPTIVE;

  @Option(
      names = "--values",
      paramLabel = "V",
      description = "network (default), or grid: solved on first use, then cached.")
  ValueSource values = ValueSource.NETWORK;

  /** Opens the chosen value function, with a progress bar if a grid must be solved. */
  SafetyValues open(Config config) {
    return config.openValues(method, values, new ProgressBar());
  }
}
