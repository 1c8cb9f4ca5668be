package space2time.cli;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import space2time.filter.Encoding;
import space2time.filter.Method;
import space2time.filter.NetworkFile;
import space2time.filter.Site;
import space2time.filter.config.BadInputException;
import space2time.synthesis.deepreach.Checkpoint;
import space2time.synthesis.deepreach.Conventions;
import space2time.synthesis.deepreach.Importer;
import space2time.synthesis.deepreach.Plausibility;

/** {@code space2time import}. */
@Command(
    name = "import",
    description = {
      "Makes a value file of a DeepReach checkpoint, without running code from it.",
      "A checkpoint holds weights alone. Copy the rest from its dynamics class and its training"
          + " options, and name a site with the same model, arena and bounds."
    },
    sortOptions = false,
    footer = {
      "",
      "Example:",
      "  space2time import model_final.pth -o mine.safetensors \\",
      "    --config config/canyon-4d.toml --form exact --safe negative --t-max 5 \\",
      "    --state-mean 0,1.3,0,0,0.75 --state-var 5,1.5,2,2,0.75 \\",
      "    --value-var 0.5 --value-normto 0.02"
    })
final class ImportCommand implements Runnable {
  /** The sign of the checkpoint's value in safe states. */
  enum Sign {
    POSITIVE,
    NEGATIVE
  }

  @Parameters(paramLabel = "FILE", description = "The checkpoint, of at most 256 MiB.")
  Path checkpoint;

  @Option(
      names = {"-o", "--out"},
      paramLabel = "FILE",
      description =
          "The value file to write. By default the site's own for the method, unless that exists.")
  @Nullable Path out;

  @Option(
      names = "--method",
      paramLabel = "M",
      description = "The game that was trained: paper (default, reach-avoid), naive or adaptive.")
  Method method = Method.PAPER;

  @Option(
      names = "--form",
      paramLabel = "F",
      description = "deepreach_model: exact (default), diff or vanilla.")
  Encoding.Form form = Encoding.Form.EXACT;

  @Option(
      names = "--safe",
      required = true,
      paramLabel = "SIGN",
      description = "positive or negative. DeepReach's reach-avoid problems call negative safe.")
  Sign safe;

  @Option(names = "--t-max", required = true, paramLabel = "S", description = "tMax, in seconds.")
  double tMaxS;

  @Option(
      names = "--state-mean",
      required = true,
      split = ",",
      paramLabel = "X",
      description = "state_mean: the states, then any rates or bounds.")
  double[] stateMean;

  @Option(
      names = "--state-var",
      required = true,
      split = ",",
      paramLabel = "X",
      description = "state_var, in the same order.")
  double[] stateVar;

  @Option(
      names = "--state-order",
      split = ",",
      paramLabel = "NAME",
      description = "The network's order, if not px,pz,vx,vz or px,vx,theta,omega,pz,vz.")
  List<String> stateOrder = new ArrayList<>();

  @Option(names = "--value-var", required = true, paramLabel = "X", description = "value_var.")
  double valueVar;

  @Option(
      names = "--value-normto",
      required = true,
      paramLabel = "X",
      description = "value_normto.")
  double valueNormto;

  @Option(
      names = "--value-mean",
      paramLabel = "X",
      description = "value_mean, which only the vanilla form needs.")
  @Nullable Double valueMean;

  @Option(
      names = "--parameter",
      split = ",",
      paramLabel = "X",
      description =
          "The rate or bound that was trained, or MIN,MAX. By default, mean - var to mean + var.")
  double[] parameterRange = {};

  @Mixin SiteOptions siteOptions;
  @Mixin Output output;

  @Override
  public void run() {
    if (method == Method.NONE) {
      throw new BadInputException("--method none has no network. Use paper, naive or adaptive");
    }
    Site site = siteOptions.load().site();
    Path file = destination(site);
    NetworkFile network =
        Importer.convert(
            Checkpoint.read(checkpoint),
            conventions(),
            site.problem(),
            method.game(),
            String.valueOf(checkpoint.getFileName()));
    Plausibility look = Plausibility.of(network.open());
    network.write(file);
    look.warnings().forEach(warning -> System.err.println("Warning: " + warning));
    report(network, file, look);
  }

  private Path destination(Site site) {
    Path file = out == null ? site.networkFile(method.game()) : out;
    if (out == null && Files.exists(file)) {
      throw new BadInputException(file + " exists. Name another file, or this one, with -o");
    }
    if (!file.toString().toLowerCase(Locale.ROOT).endsWith(".safetensors")) {
      throw new BadInputException(file + ": a value file's name must end in .safetensors");
    }
    return file;
  }

  private Conventions conventions() {
    if (form == Encoding.Form.VANILLA && valueMean == null) {
      throw new BadInputException("--form vanilla adds value_mean. Give it with --value-mean");
    }
    return new Conventions(
        form,
        safe == Sign.NEGATIVE,
        stateOrder.stream().map(name -> name.strip().toLowerCase(Locale.ROOT)).toList(),
        stateMean,
        stateVar,
        valueMean == null ? 0 : valueMean,
        valueVar,
        valueNormto,
        tMaxS,
        parameterRange);
  }

  private void report(NetworkFile network, Path file, Plausibility look) {
    ObjectNode json =
        Output.object()
            .put("file", file.toString())
            .put("game", network.game().label())
            .put("width", network.network().width())
            .put("hidden_layers", network.network().hiddenLayers())
            .put("safe_share", look.safeShare())
            .put("above_constraint_share", look.aboveConstraintShare());
    look.warnings().forEach(json.putArray("warnings")::add);
    output.print(
        json,
        String.format(
            Locale.ROOT,
            "Wrote %s: %d hidden layers of %d, safe in %.0f%% of the domain.%n"
                + "Name it in the site's %s.network, and run `space2time verify` before it flies.",
            file,
            network.network().hiddenLayers(),
            network.network().width(),
            100 * look.safeShare(),
            network.game().label()));
  }
}
