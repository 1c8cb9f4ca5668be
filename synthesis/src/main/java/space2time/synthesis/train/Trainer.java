package space2time.synthesis.train;

import java.nio.file.Path;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import space2time.filter.Game;
import space2time.filter.GridValue;
import space2time.filter.Method;
import space2time.filter.NetworkFile;
import space2time.filter.Site;
import space2time.filter.config.BadInputException;
import space2time.filter.config.Key;
import space2time.filter.network.SineNetwork;
import space2time.filter.site.Progress;
import space2time.synthesis.solver.Authority;
import space2time.synthesis.solver.GridCache;
import space2time.synthesis.solver.GridPlan;
import space2time.synthesis.verify.SafeSet;

/** Trains a planar site's network. */
public final class Trainer {

  private final TrainingLoss objective;
  private final TrainingSettings settings;
  private final String source;
  private final Descent descent;

  private Trainer(TrainingLoss objective, TrainingSettings settings, String source) {
    this.objective = objective;
    this.settings = settings;
    this.source = source;
    descent =
        new Descent(
            objective.encoding().center().length,
            settings,
            (weights, transposed) -> new Shard(objective, weights, transposed));
  }

  /**
   * A trainer that learns from the site's grid. It solves the grid and draws its examples now. The
   * members that flights use come first, so that an empty safe set shows early.
   */
  public static Trainer taught(Site site, Method method, Progress progress) {
    TrainingSettings settings = TrainingSettings.of(site.settings());
    GridPlan whole = GridPlan.whole(site, method.game());
    SafeSet.require(site, method, GridCache.get(GridPlan.forFlight(site, method), progress));
    GridValue grid = GridCache.get(whole, progress);
    double usual = grid.roundUp(site.tuning(method).rateFloor());
    ExamplePool pool = new ExamplePool(grid, usual, settings.examples(), settings.seed(), progress);
    String source =
        "taught by %s queries of a grid of %s nodes, %s members and %s slices, mostly at %s"
            .formatted(
                settings.examples(),
                Arrays.toString(grid.layout().nodes()),
                grid.members().size(),
                grid.members().get(0).slices().length,
                usual);
    return new Trainer(new GridLoss(grid, pool), settings, source);
  }

  /** A trainer that learns from the Hamilton-Jacobi equation alone, as the paper's does. */
  public static Trainer selfSupervised(Site site, Method method) {
    if (method.game() == Game.ADAPTIVE) {
      throw new BadInputException(
          "the adaptive game ends in a solved kernel, so a grid must teach it. Leave out"
              + " --self-supervised, or use --method paper or naive");
    }
    Authority.require(site);
    TrainingSettings settings = TrainingSettings.of(site.settings());
    TrainingLoss objective =
        new EquationLoss(site.problem(), method.game(), settings.loss(), settings.tempered());
    return new Trainer(
        objective,
        settings,
        "self-supervised, "
            + Key.label(settings.loss())
            + (settings.tempered() ? ", tempered" : ""));
  }

  /**
   * Takes every step that is left.
   *
   * @param checkpointFile where progress is kept and taken up again, or null for neither
   */
  public NetworkFile run(@Nullable Path checkpointFile, Progress progress) {
    String description = source + "; " + settings.describe();
    SineNetwork network =
        descent.run(
            checkpointFile, objective.problem.toToml() + objective.game + description, progress);
    return new NetworkFile(
        objective.problem,
        objective.game,
        objective.encoding(),
        network,
        0,
        descent.notes(description));
  }
}
