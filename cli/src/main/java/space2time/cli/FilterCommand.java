package space2time.cli;

import java.io.IOException;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import space2time.filter.SafetyValues;
import space2time.filter.site.Config;

/** {@code space2time filter}. */
@Command(
    name = "filter",
    description = {
      "Runs the filter alone, for your own simulator.",
      "Reads a JSON object per line, with t, state, nominal and, when there is a new sample,"
          + " disturbance. Answers each at once with control, value, time_to_return and status. A t"
          + " that does not increase starts a new flight. In a room, drones may list up to 16 such objects, less t. The default site is canyon-6d."
    },
    footer = {
      "",
      "Example:",
      "  echo '{\"t\":0,\"state\":[-0.5,0,0,0,0.5,-1],\"nominal\":[0,4],\"disturbance\":[0,0]}' \\",
      "    | space2time filter"
    })
final class FilterCommand implements Callable<Integer> {
  @Mixin SiteOptions site;
  @Mixin FilterOptions filter;

  @Option(names = "--json", description = "Changes nothing: the answers are always JSON.")
  boolean json;

  @Override
  public Integer call() throws IOException {
    Config config = site.load();
    try (SafetyValues values = filter.open(config)) {
      FilterProtocol.of(config, filter.method, values).serve(System.in, System.out);
    }
    return 0;
  }
}
