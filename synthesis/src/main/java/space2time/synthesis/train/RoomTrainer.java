package space2time.synthesis.train;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import space2time.filter.network.SineNetwork;
import space2time.filter.room.RoomGrid;
import space2time.filter.room.RoomNetwork;
import space2time.filter.room.RoomProblem;
import space2time.filter.room.RoomSite;
import space2time.filter.site.Progress;
import space2time.synthesis.solver.RoomSolver;

/** Trains the network for a room's drone and wind bound. */
public final class RoomTrainer {
  private RoomTrainer() {}

  /**
   * Learns from a solved grid, or with {@code selfSupervised} from the game's equation alone.
   *
   * @param checkpointFile where progress is kept and taken up again, or null for neither
   */
  public static RoomNetwork train(
      RoomSite site, boolean selfSupervised, @Nullable Path checkpointFile, Progress progress) {
    RoomProblem problem = site.problem();
    TrainingSettings settings = TrainingSettings.ofRoom(site.settings());
    RoomGrid grid = selfSupervised ? null : new RoomSolver(problem).solve();
    String description =
        (grid == null ? "self-supervised" : "taught by a grid of " + grid.nodes() + " nodes")
            + "; "
            + settings.describe();
    Descent descent =
        new Descent(
            RoomNetwork.INPUTS,
            settings,
            (weights, transposed) -> new RoomShard(problem, grid, weights, transposed));
    SineNetwork network = descent.run(checkpointFile, problem.toToml() + description, progress);
    return new RoomNetwork(problem, network, 0, descent.notes(description));
  }
}
