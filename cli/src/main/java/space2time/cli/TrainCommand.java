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
import space2time.filter.room.RoomNetwork;
import space2time.filter.room.RoomSite;
import space2time.filter.site.Config;
import space2time.synthesis.train.RoomTrainer;
import space2time.synthesis.train.Trainer;
import space2time.synthesis.verify.RoomVerification;
import space2time.synthesis.verify.Verification;

/** {@code space2time train}. */
@Command(
    name = "train",
    description = {
      "Makes a site's value network: solves the grid, trains on it, and verifies.",
      "A room needs one only for another drone or wind bound, and it serves every method.",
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
          "Learns from the equation alone, as the paper does. At a planar site the method is then paper"
              + " (default) or naive.")
  boolean selfSupervised;

  @Option(names = "--restart", description = "Throws away an interrupted run's checkpoint.")
  boolean restart;

  @Option(names = "--no-verify", description = "Writes the network without checking it.")
  boolean noVerify;

  @Override
  public Integer call() throws IOException {
    Config config = siteOptions.load();
    Method method =
        game.orElse(selfSupervised && !config.isRoom() ? Method.PAPER : Method.ADAPTIVE);
    Path file =
        out != null
            ? out
            : config.isRoom()
                ? config.room().networkFile()
                : config.site().networkFile(method.game());
    Path checkpoint = Path.of(file + ".checkpoint");
    verify.check();
    ValueFiles.requireWritable(file);
    if (restart) {
      Files.deleteIfExists(checkpoint);
    }
    ObjectNode result = Output.object().put("game", method.label());
    Trained trained =
        config.isRoom()
            ? train(config.room(), method, checkpoint, result)
            : train(config.site(), method, checkpoint, result);
    Path written = trained.passed() ? file : Path.of(file + ".failed");
    ValueFiles.replace(written, stream -> stream.write(trained.bytes()));
    Files.delete(checkpoint);
    result.put("path", written.toString()).put("bytes", Files.size(written));
    output.print(result, trained.findings() + "Wrote " + written + ".");
    return trained.passed() ? 0 : 1;
  }

  private record Trained(byte[] bytes, String findings, boolean passed) {}

  private Trained train(Site site, Method method, Path checkpoint, ObjectNode result) {
    ProgressBar progress = new ProgressBar();
    Trainer trainer =
        selfSupervised
            ? Trainer.selfSupervised(site, method)
            : Trainer.taught(site, method, progress);
    NetworkFile network = trainer.run(checkpoint, progress);
    if (noVerify) {
      return new Trained(network.toBytes(), "", true);
    }
    Verification verification = verify.run(site, network);
    return new Trained(
        verification.recordIn(network).toBytes(),
        VerifyOptions.report(verification, result),
        verification.search().passed());
  }

  private Trained train(RoomSite site, Method method, Path checkpoint, ObjectNode result) {
    site.requireMethod(method);
    RoomNetwork network = RoomTrainer.train(site, selfSupervised, checkpoint, new ProgressBar());
    if (noVerify) {
      return new Trained(network.toBytes(), "", true);
    }
    RoomVerification verification = verify.run(site, network);
    return new Trained(
        verification.recordIn(network).toBytes(),
        VerifyOptions.report(verification, result),
        verification.search().passed());
  }
}
