package space2time.filter.room;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FreeSpaceTest {
  private static final double[] MIN = {-3, -2, 0};
  private static final double[] MAX = {3, 2, 2.5};

  @ParameterizedTest
  @CsvSource({"1, 8", "2, 12", "3, 20", "4, 60"})
  void boxesHoldOnlyFreePointsAndNearlyAllOfThem(long seed, int obstacles) {
    Room room = RoomGenerator.room(seed, obstacles);
    FreeSpace space = new FreeSpace(room);
    SplittableRandom random = new SplittableRandom(seed);
    double deepestOverlapM = 0;
    for (int box = 0; box < space.size(); box++) {
      for (int i = 0; i < 30; i++) {
        double[] p = new double[3];
        for (int axis = 0; axis < 3; axis++) {
          double share = Points.clamp(random.nextDouble(-0.5, 1.5), 0, 1);
          p[axis] = space.min(box, axis) + share * (space.max(box, axis) - space.min(box, axis));
        }
        deepestOverlapM = Math.max(deepestOverlapM, -room.clearance(p[0], p[1], p[2]));
      }
    }
    assertThat(deepestOverlapM).isLessThan(1e-8);

    int[] near = new int[space.maxNear()];
    for (int i = 0; i < 3000; i++) {
      double x = random.nextDouble(room.min(0), room.max(0));
      double y = random.nextDouble(room.min(1), room.max(1));
      double z = random.nextDouble(room.min(2), room.max(2));
      // A ball holds a cube of 1/sqrt(3) its radius.
      double cubeM =
          (room.clearance(x, y, z) + room.droneRadiusM()) / Math.sqrt(3) - room.droneRadiusM();
      if (cubeM > 0.15) {
        assertThat(space.depth(x, y, z)).isGreaterThan(0.75 * cubeM - 0.03);
        int[] holding =
            IntStream.range(0, space.size())
                .filter(box -> space.depth(box, x, y, z) >= 0)
                .toArray();
        assertThat(Arrays.copyOf(near, space.near(x, y, z, near))).containsExactly(holding);
      }
    }
  }

  @Test
  void aTableAgainstTwoWallsLeavesThreeBoxes() {
    Obstacle table =
        new Obstacle("", Obstacle.Shape.BOX, new double[] {3, 2, 0.5}, new double[] {4, 4, 1}, 0);
    FreeSpace space = new FreeSpace(new Room(MIN, MAX, 0.06, List.of(table)));
    assertThat(space.size()).isEqualTo(3);
    assertThat(space.depth(2, 1, 1.3)).isCloseTo(0.24, within(1e-9));
    assertThat(space.room().surfaceBelow(2, 1, 1.3)).isEqualTo(1);
    assertThat(space.room().surfaceBelow(0, 1, 1.3)).isEqualTo(0);
  }

  @Test
  void aClimbEndsBelowWhatHangsOverOrNearIt() {
    Obstacle lamp =
        new Obstacle(
            "", Obstacle.Shape.CYLINDER, new double[] {0, 0, 2}, new double[] {1, 1, 1}, 0);
    Room room = new Room(MIN, MAX, 0.06, List.of(lamp));
    assertThat(room.clearTop(0.7, 0, 0, 0.2)).isCloseTo(1.24, within(1e-9));
    assertThat(room.clearTop(0.8, 0, 0, 0.2)).isCloseTo(2.24, within(1e-9));
  }

  @Test
  void anObstacleFollowsItsBodyAndStillReachesTheFloor() {
    Room listed =
        RoomSiteTest.parse(
                """
        [room]
        min_m = [-3, -2, 0]
        max_m = [3, 2, 2.5]
        [[obstacles]]
        center_m = [-2, 0, 0.4]
        size_m = [2, 0.5, 0.8]
        body = "desk"
        body_offset_m = [0.5, 0, 0]
        """)
            .room();
    assertThat(listed.bodies()).containsExactly("desk");
    Obstacle placed = listed.withBodyAt("desk", 1, 0, 0.8, Math.PI / 2).obstacles().get(0);
    assertThat(
            new double[] {
              placed.min(0),
              placed.max(0),
              placed.min(1),
              placed.max(1),
              placed.min(2),
              placed.max(2)
            })
        .containsExactly(new double[] {0.75, 1.25, -0.5, 1.5, 0, 1.2}, within(1e-9));
  }

  @Test
  void drawnAndShippedRoomsAreClearAboveTheOrigin() {
    List<Room> rooms = new ArrayList<>();
    LongStream.range(0, 100).forEach(seed -> rooms.add(RoomGenerator.room(seed)));
    Stream.of("room", "my-room")
        .forEach(name -> rooms.add(RoomSite.load(Path.of("../config", name + ".toml")).room()));
    for (Room room : rooms) {
      assertThat(room.obstacles())
          .allMatch(o -> o.outlineDistance(0, 0) >= RoomGenerator.CLEAR_RADIUS_M);
    }
    assertThat(RoomGenerator.room(7).toToml())
        .isEqualTo(rooms.get(7).toToml())
        .isNotEqualTo(rooms.get(8).toToml());
  }
}
