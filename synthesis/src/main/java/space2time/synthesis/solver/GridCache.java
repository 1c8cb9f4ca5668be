package space2time.synthesis.solver;

import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import space2time.filter.GridFile;
import space2time.filter.GridValue;
import space2time.filter.GridValue.Member;
import space2time.filter.config.BadInputException;
import space2time.filter.config.CacheDirectory;
import space2time.filter.site.Progress;

/** Keeps solved grids on disk, a file for each member, named by all that decides its contents. */
public final class GridCache {
  private static final Logger LOG = LoggerFactory.getLogger(GridCache.class);

  /** Changes whenever the solver's results do. */
  private static final String SCHEME = "godunov-weno3-heun-1";

  private GridCache() {}

  /** The plan's grid. Members that the cache lacks are solved and stored there. */
  public static GridValue get(GridPlan plan, Progress progress) {
    List<Member> known = new ArrayList<>();
    for (double parameter : plan.parameters()) {
      Path file = fileFor(plan, parameter);
      if (Files.exists(file)) {
        try {
          known.addAll(GridFile.read(file).members());
        } catch (BadInputException e) {
          LOG.warn("solving again: {}", e.getMessage());
        }
      }
    }
    return Ensembles.complete(plan, known, member -> store(plan, member), progress);
  }

  private static void store(GridPlan plan, Member member) {
    try {
      GridFile.write(
          new GridValue(plan.layout(), plan.game(), List.of(member), 0),
          fileFor(plan, member.parameter()));
    } catch (BadInputException e) {
      LOG.warn("the grid is not cached: {}", e.getMessage());
    }
  }

  private static Path fileFor(GridPlan plan, double parameter) {
    String identity = SCHEME + plan.identity() + " " + parameter;
    UUID hash = UUID.nameUUIDFromBytes(identity.getBytes(StandardCharsets.UTF_8));
    return CacheDirectory.get().resolve(plan.game().label() + "-" + hash + ".grid");
  }
}
