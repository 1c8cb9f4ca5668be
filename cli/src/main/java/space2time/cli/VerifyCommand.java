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
import space2time.filter.room.RoomGenerator;
import space2time.filter.room.RoomGrid;
import space2time.filter.room.RoomNetwork;
import space2time.filter.room.RoomSite;
import space2time.filter.room.RoomValues;
import space2time.filter.site.Config;
import space2time.synthesis.verify.MarginSearch;
import space2time.synthesis.verify.RoomVerification;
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
    Path file = given != null ? given : networkOf(siteOptions.load());
    ObjectNode result = Output.object().put("path", file.toString());
    if (RoomValues.areIn(file)) {
      return verifyRoom(file, result);
    }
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
    return print(
        VerifyOptions.report(verification, result),
        result,
        file,
        stores(verification),
        verification.search());
  }

  private Path networkOf(Config config) {
    return config.isRoom()
        ? config.roomNetworkFile()
        : config.networkFile(game.orElse(Method.ADAPTIVE));
  }

  /** A room's grid stores no margin: it errs on the safe side, by a millimetre or so. */
  private int verifyRoom(Path file, ObjectNode result) {
    RoomValues values = RoomValues.read(file);
    RoomSite site =
        siteFor(file, values.problem().toToml() + RoomGenerator.room(0).toToml()).room();
    site.requireMethod(game.orElse(Method.ADAPTIVE));
    ValueFiles.requireSameProblem(
        values.problem().toToml(), site.problem().toToml(), file.toString());
    boolean stores = !dryRun && !(values instanceof RoomGrid);
    if (stores) {
      ValueFiles.requireWritable(file);
    }
    RoomNetwork network = values instanceof RoomGrid ? null : RoomNetwork.read(file);
    RoomVerification verification =
        network == null
            ? RoomVerification.run(site, values, verify.trials())
            : verify.run(site, network);
    stores &= verification.search().passed();
    if (stores && network != null) {
      verification.recordIn(network).write(file);
    }
    return print(
        VerifyOptions.report(verification, result), result, file, stores, verification.search());
  }

  private int print(
      String text, ObjectNode result, Path file, boolean stored, MarginSearch search) {
    output.print(
        result.put("stored", stored), text + (stored ? "Stored the margin in " + file + "." : ""));
    return search.passed() ? 0 : 1;
  }

  private boolean stores(Verification verification) {
    return verification.search().passed() && !dryRun;
  }

  private Site checkedSite(Path file, Problem problem, Game madeFor) {
    Site site = siteFor(file, problem.toToml()).site();
    Game wanted = game.orElse(GameOption.methodOf(madeFor)).game();
    ValueFiles.requireMatch(problem, madeFor, site.problem(), wanted, file.toString());
    if (!dryRun) {
      ValueFiles.requireWritable(file);
    }
    return site;
  }

  /** The named site, else the one that the file lies beside, else the file's own problem. */
  private Config siteFor(Path file, String ownSite) {
    if (siteOptions.file != null || given == null) {
      return siteOptions.load();
    }
    String name = String.valueOf(file.getFileName());
    Path beside = file.resolveSibling(name.replaceFirst("(\\.\\w+){1,2}$", "") + ".toml");
    if (Files.exists(beside)) {
      return Sites.load(beside, siteOptions.overrides);
    }
    LOG.info("flying with default settings; name the site with --config to use its own");
    return Sites.parse(ownSite, file.toString(), siteOptions.overrides);
  }

  private static GridValue withMargin(GridValue grid, double margin) {
    return new GridValue(grid.layout(), grid.game(), grid.members(), margin);
  }
}
