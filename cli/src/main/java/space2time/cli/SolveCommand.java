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
import space2time.filter.room.RoomFilter;
import space2time.filter.room.RoomGrid;
import space2time.filter.room.RoomSite;
import space2time.filter.site.Config;
import space2time.synthesis.solver.GridCache;
import space2time.synthesis.solver.GridPlan;
import space2time.synthesis.solver.RoomSolver;
import space2time.synthesis.verify.SafeSet;

/** {@code space2time solve}. */
@Command(
    name = "solve",
    description = {
      "Solves a site's Hamilton-Jacobi game on a grid.",
      "The result is cached, for train, verify and --values grid. The"
          + " default site is canyon-6d. A room's grid takes about a second, serves every method and rate, and is not cached."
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
    Config config = siteOptions.load();
    Method method = game.orElse(Method.ADAPTIVE);
    if (config.isRoom()) {
      return solveRoom(config.room(), method);
    }
    Site site = config.site();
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

  private int solveRoom(RoomSite site, Method method) {
    site.requireMethod(method);
    long startNs = System.nanoTime();
    RoomGrid grid = new RoomSolver(site.problem()).solve();
    double seconds = (System.nanoTime() - startNs) / 1e9;
    if (out != null) {
      ValueFiles.replace(out, stream -> stream.write(grid.toBytes()));
    }
    double widthM =
        new RoomFilter(site, method, grid).leastWidthM(0) + 2 * site.room().droneRadiusM();
    ObjectNode result =
        Output.object()
            .put("game", method.label())
            .put("cells", grid.nodes())
            .put("seconds", seconds)
            .put("path", out == null ? null : out.toString())
            .put("least_passage_m", widthM);
    output.print(
        result,
        String.format(
            Locale.ROOT,
            "The room's games on %d nodes took %.1f s, and %s.%nA passage must be %.2f m wide.",
            grid.nodes(),
            seconds,
            out == null ? "were not kept: -o names a file" : "are in " + out,
            widthM));
    return 0;
  }
}
