package space2time.cli;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import space2time.filter.GridFile;
import space2time.filter.GridValue;
import space2time.filter.Method;
import space2time.filter.Site;
import space2time.filter.ValueFiles;
import space2time.filter.config.CacheDirectory;
import space2time.synthesis.solver.GridCache;
import space2time.synthesis.solver.GridPlan;
import space2time.synthesis.verify.SafeSet;

/** {@code space2time solve}. */
@Command(
    name = "solve",
    description = {
      "Solves a site's Hamilton-Jacobi game on a grid.",
      "The result is cached, for train, verify and --values grid. The"
          + " default site is canyon-6d."
    },
    footer = {"", "Example:", "  space2time solve --config config/canyon-4d.toml -o canyon.grid"})
final class SolveCommand implements Callable<Integer> {
  @Mixin SiteOptions siteOptions;
  @Mixin GameOption game;
  @Mixin Output output;

  @Option(
      names = {"-o", "--out"},
      paramLabel = "FILE",
      description = "Also writes the grid to a value file.")
  @Nullable Path out;

  @Option(
      names = "--all-rates",
      description = "Also solves for wind rates below the method's floor.")
  boolean allRates;

  @Override
  public Integer call() {
    Site site = siteOptions.load().site();
    Method method = game.orElse(Method.ADAPTIVE);
    GridPlan plan =
        allRates ? GridPlan.whole(site, method.game()) : GridPlan.forFlight(site, method);
    if (out != null) {
      ValueFiles.requireWritable(out);
    }
    long startNs = System.nanoTime();
    GridValue grid = GridCache.get(plan, new ProgressBar());
    double seconds = (System.nanoTime() - startNs) / 1e9;
    SafeSet set = SafeSet.require(site, method, grid);
    if (out != null) {
      GridFile.write(grid, out);
    }
    String place = (out == null ? CacheDirectory.get() : out).toString();
    ObjectNode result =
        Output.object()
            .put("game", method.label())
            .put("cells", plan.layout().cells())
            .put("seconds", seconds)
            .put("path", place);
    Arrays.stream(plan.parameters()).forEach(result.putArray("members")::add);
    String text =
        String.format(
            Locale.ROOT,
            "The %s game for %s on %s nodes took %.1f s, and is in %s.%n",
            method.label(),
            Arrays.toString(plan.parameters()),
            Arrays.toString(plan.layout().nodes()),
            seconds,
            place);
    output.print(result, text + VerifyOptions.report(set, result));
    return 0;
  }
}
