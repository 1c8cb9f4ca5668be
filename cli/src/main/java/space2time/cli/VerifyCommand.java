package space2time.cli;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import space2time.filter.Game;
import space2time.filter.GridFile;
import space2time.filter.GridValue;
import space2time.filter.Method;
import space2time.filter.NetworkFile;
import space2time.filter.Problem;
import space2time.filter.Site;
import space2time.filter.ValueFiles;
import space2time.synthesis.verify.Verification;

/** {@code space2time verify}. */
@Command(
    name = "verify",
    description = {
      "Checks a value file, and stores the margin that it needs.",
      "Compares it with the site's grid, then flies it against worst-case wind and a hostile pilot"
          + " from sampled safe states. If no margin is enough, the file stays as it is and the exit"
          + " code is 1."
    },
    footer = {
      "",
      "Example:",
      "  space2time verify config/canyon-4d.adaptive.safetensors --dry-run"
    })
final class VerifyCommand implements Callable<Integer> {
  private static final Logger LOG = LoggerFactory.getLogger(VerifyCommand.class);

  @Mixin SiteOptions siteOptions;
  @Mixin GameOption game;
  @Mixin VerifyOptions verify;
  @Mixin Output output;

  @Parameters(
      arity = "0..1",
      paramLabel = "FILE",
      description = "A network or a grid. Default: the site's network for the method.")
  @Nullable Path given;

  @Option(names = "--dry-run", description = "Leaves the file as it is.")
  boolean dryRun;

  @Override
  public Integer call() {
    verify.check();
    Path file =
        given != null ? given : siteOptions.load().networkFile(game.orElse(Method.ADAPTIVE));
    ObjectNode result = Output.object().put("path", file.toString());
    Verification verification;
    if (GridFile.holdsGrid(file)) {
      GridValue grid = GridFile.read(file);
      verification =
          verify.run(checkedSite(file, grid.problem(), grid.game()), withMargin(grid, 0));
      if (stores(verification)) {
        GridFile.write(withMargin(grid, verification.search().margin()), file);
      }
    } else {
      NetworkFile network = NetworkFile.read(file);
      verification = verify.run(checkedSite(file, network.problem(), network.game()), network);
      if (stores(verification)) {
        verification.recordIn(network).write(file);
      }
    }
    String text = VerifyOptions.report(verification, result);
    result.put("stored", stores(verification));
    output.print(result, text + (stores(verification) ? "Stored the margin in " + file + "." : ""));
    return verification.search().passed() ? 0 : 1;
  }

  private boolean stores(Verification verification) {
    return verification.search().passed() && !dryRun;
  }

  private Site checkedSite(Path file, Problem problem, Game madeFor) {
    Site site = siteFor(file, problem);
    Game wanted = game.orElse(GameOption.methodOf(madeFor)).game();
    ValueFiles.requireMatch(problem, madeFor, site.problem(), wanted, file.toString());
    if (!dryRun) {
      ValueFiles.requireWritable(file);
    }
    return site;
  }

  /** The named site, else the one that the file lies beside, else the file's own problem. */
  private Site siteFor(Path file, Problem problem) {
    if (siteOptions.file != null || given == null) {
      return siteOptions.load().site();
    }
    String name = String.valueOf(file.getFileName());
    Path beside = file.resolveSibling(name.replaceFirst("(\\.\\w+){1,2}$", "") + ".toml");
    if (Files.exists(beside)) {
      return Sites.load(beside, siteOptions.overrides).site();
    }
    LOG.info("flying with default settings; name the site with --config to use its own");
    return Sites.parse(problem.toToml(), file.toString(), siteOptions.overrides).site();
  }

  private static GridValue withMargin(GridValue grid, double margin) {
    return new GridValue(grid.layout(), grid.game(), grid.members(), margin);
  }
}
