package space2time.cli;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import space2time.filter.Method;
import space2time.filter.NetworkFile;
import space2time.filter.Site;
import space2time.filter.ValueFiles;
import space2time.synthesis.train.Trainer;
import space2time.synthesis.verify.Verification;

/** {@code space2time train}. */
@Command(
    name = "train",
    description = {
      "Makes a site's value network: solves the grid, trains on it, and verifies.",
      "Run it again after an interruption to resume. The site's [train] table sets the network's"
          + " size and the steps. A network that fails verification goes to FILE.failed, and the"
          + " exit code is 1. The default site is canyon-6d."
    },
    footer = {"", "Example:", "  space2time train --config config/workshop.toml"})
final class TrainCommand implements Callable<Integer> {
  @Mixin SiteOptions siteOptions;
  @Mixin GameOption game;
  @Mixin VerifyOptions verify;
  @Mixin Output output;

  @Option(
      names = {"-o", "--out"},
      paramLabel = "FILE",
      description = "The network's file. Default: where the site looks for it.")
  @Nullable Path out;

  @Option(
      names = "--self-supervised",
      description =
          "Learns from the equation alone, as the paper does. The method is then paper"
              + " (default) or naive.")
  boolean selfSupervised;

  @Option(names = "--restart", description = "Throws away an interrupted run's checkpoint.")
  boolean restart;

  @Option(names = "--no-verify", description = "Writes the network without checking it.")
  boolean noVerify;

  @Override
  public Integer call() throws IOException {
    Site site = siteOptions.load().site();
    Method method = game.orElse(selfSupervised ? Method.PAPER : Method.ADAPTIVE);
    Path file = out == null ? site.networkFile(method.game()) : out;
    Path checkpoint = Path.of(file + ".checkpoint");
    verify.check();
    ValueFiles.requireWritable(file);
    if (restart) {
      Files.deleteIfExists(checkpoint);
    }
    ProgressBar progress = new ProgressBar();
    Trainer trainer =
        selfSupervised
            ? Trainer.selfSupervised(site, method)
            : Trainer.taught(site, method, progress);
    NetworkFile network = trainer.run(checkpoint, progress);

    ObjectNode result = Output.object().put("game", method.label());
    String text = "";
    boolean passed = true;
    if (!noVerify) {
      Verification verification = verify.run(site, network);
      text = VerifyOptions.report(verification, result);
      passed = verification.search().passed();
      network = verification.recordIn(network);
    }
    Path written = passed ? file : Path.of(file + ".failed");
    network.write(written);
    Files.delete(checkpoint);
    result.put("path", written.toString()).put("bytes", Files.size(written));
    output.print(result, text + "Wrote " + written + ".");
    return passed ? 0 : 1;
  }
}
