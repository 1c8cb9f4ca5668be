package space2time.synthesis.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import space2time.filter.Game;
import space2time.filter.GridValue;
import space2time.filter.Method;
import space2time.filter.Site;
import space2time.filter.config.BadInputException;
import space2time.filter.config.CacheDirectory;
import space2time.filter.site.Progress;
import space2time.synthesis.Rooms;

class GridCacheTest {
  private static final String COARSE = "grid.nodes=[9,9,7,7]";

  @TempDir Path directory;
  private Path usual;

  @BeforeEach
  void useAnEmptyCache() {
    usual = CacheDirectory.get();
    System.setProperty("space2time.cache", directory.toString());
  }

  @AfterEach
  void restoreTheCache() {
    System.setProperty("space2time.cache", usual.toString());
  }

  private static boolean solves(GridPlan plan) {
    List<Double> heard = new ArrayList<>();
    GridCache.get(plan, (task, fraction) -> heard.add(fraction));
    assertThat(heard).isSorted();
    return !heard.isEmpty();
  }

  @Test
  void membersSolvedApartEqualThoseSolvedTogether() {
    Site site = Rooms.empty(COARSE);
    GridPlan whole = GridPlan.whole(site, Game.ADAPTIVE);
    GridCache.get(GridPlan.forFlight(site, Method.ADAPTIVE), Progress.SILENT);
    GridValue apart = GridCache.get(whole, Progress.SILENT);
    assertThat(apart.members())
        .hasSize(3)
        .usingRecursiveComparison()
        .isEqualTo(Ensembles.solve(whole, Progress.SILENT).members());
  }

  @Test
  void solvesAgainOnlyForAChangedSiteOrADamagedFile() throws IOException {
    GridPlan plan = GridPlan.forFlight(Rooms.empty(COARSE), Method.ADAPTIVE);
    assertThat(solves(plan)).isTrue();
    assertThat(solves(plan)).isFalse();
    try (Stream<Path> files = Files.list(directory)) {
      Path file = files.findFirst().orElseThrow();
      byte[] bytes = Files.readAllBytes(file);
      bytes[bytes.length - 100] ^= 1;
      Files.write(file, bytes);
    }
    assertThat(solves(plan)).isTrue();
    assertThat(
            solves(GridPlan.forFlight(Rooms.empty(COARSE, "arena.x_m=[0,3.1]"), Method.ADAPTIVE)))
        .isTrue();
  }

  @Test
  void explainsWhatCannotBeSolvedBeforeSolving() {
    assertThatThrownBy(
            () -> GridPlan.whole(Rooms.empty("grid.nodes=[5000,5000,5000,5000]"), Game.ADAPTIVE))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("grid.nodes", "GiB", "fewer nodes");
    assertThatThrownBy(() -> GridPlan.whole(Rooms.empty("bounds.pitch_rad=0.04"), Game.ADAPTIVE))
        .hasMessageContainingAll("bounds.wind_max", "safe set is empty", "bounds.pitch_rad");
    assertThatThrownBy(() -> GridPlan.whole(Rooms.empty("bounds.thrust=[6,10]"), Game.ADAPTIVE))
        .hasMessageContainingAll("safe set is empty", "bounds.thrust");
    assertThatThrownBy(() -> GridPlan.whole(Rooms.empty("grid.nodes=[9,9,9]"), Game.ADAPTIVE))
        .hasMessageContaining("4 whole numbers");
  }
}
