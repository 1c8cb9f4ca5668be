package space2time.synthesis.room;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import space2time.filter.FilterStatus;
import space2time.filter.Method;
import space2time.filter.room.RoomFilter;
import space2time.filter.room.RoomGenerator;
import space2time.filter.room.RoomProblem;
import space2time.filter.room.RoomSite;
import space2time.filter.room.SwarmFilter;
import space2time.filter.site.Config;
import space2time.filter.site.ConfigLoader;

class RoomFilterTest {
  private static final Config EMPTY = TestRooms.parse(TestRooms.EMPTY);
  private static final double[] STILL = new double[3];

  @Test
  void hostilePilotsCrashInGustsOnlyWithoutAFilterThatExpectsThem() {
    Config furnished = TestRooms.parse(RoomGenerator.room(5).toToml());
    for (Method method : List.of(Method.ADAPTIVE, Method.WORST_CASE, Method.NAIVE, Method.NONE)) {
      int crashes = 0;
      for (int seed = 0; seed < 5; seed++) {
        RoomFlight flight = TestRooms.flight(furnished, method, 1, seed);
        flight.addHostile(RoomWind.GUSTS, 0.3);
        crashes += flight.fly(20).crashed() ? 1 : 0;
        assertThat(flight.crashed() || flight.topSpeedMps() < 2.2).isTrue();
      }
      assertThat(crashes > 0)
          .as("%s crashed %d times", method, crashes)
          .isEqualTo(method == Method.NAIVE || method == Method.NONE);
    }
  }

  /** In this flight one box asks for braking in y, and another, just as good, for braking in z. */
  @Test
  void aDroneDoesNotTakeTurnsBetweenTwoBoxes() {
    Config shipped =
        new ConfigLoader(RoomSite.KEYS).loadOwnTables(Config.shipped("room"), List.of());
    RoomFlight flight = TestRooms.flight(shipped, Method.WORST_CASE, 1, 100_060);
    flight.addHostile(RoomWind.GUSTS, 0.26);
    assertThat(flight.fly(10).leastClearanceM()).isGreaterThan(0.08);
  }

  @Test
  void aPlainPilotPassesADoorButNotASlit() {
    for (double widthM : new double[] {0.7, 0.4}) {
      String jamb = "[[obstacles]]\ncenter_m = [0.0, %s, 1.25]\nsize_m = [0.2, 3.0, 2.5]\n";
      Config walled =
          TestRooms.parse(
              TestRooms.EMPTY
                  + jamb.formatted(1.5 + widthM / 2)
                  + jamb.formatted(-1.5 - widthM / 2));
      double[] goal = {2, 0, 1};
      RoomFlight flight = TestRooms.flight(walled, Method.ADAPTIVE, 1, 1);
      flight.add(new double[] {-2, 0.8, 1}, RoomPilot.toward(goal), RoomWind.LULL);
      assertThat(flight.fly(10).crashed()).isFalse();
      assertThat(TestRooms.distance(flight.state(0), goal) < 0.05).isEqualTo(widthM == 0.7);
    }
  }

  @Test
  void adaptingPaysInALullAndStillHoldsInStrongSqualls() {
    Config windy = TestRooms.parse(RoomGenerator.room(6).toToml(), TestRooms.STRONG_WIND);
    assertThat(flownM(windy, Method.ADAPTIVE, RoomWind.LULL))
        .isGreaterThan(1.25 * flownM(windy, Method.WORST_CASE, RoomWind.LULL));
    assertThat(flownM(windy, Method.ADAPTIVE, RoomWind.SQUALLS)).isPositive();
  }

  private static double flownM(Config config, Method method, RoomWind wind) {
    double flownM = 0;
    for (int seed = 0; seed < 6; seed++) {
      RoomFlight flight = TestRooms.flight(config, method, 1, seed);
      flight.addHostile(wind, 0.5);
      assertThat(flight.fly(20).crashed()).isFalse();
      flownM += flight.flownM();
    }
    return flownM;
  }

  @Test
  void hostileDronesKeepTheirDistances() {
    for (Method method : List.of(Method.ADAPTIVE, Method.NONE)) {
      RoomFlight flight = TestRooms.flight(EMPTY, method, 16, 1);
      for (int drone = 0; drone < 16; drone++) {
        flight.addHostile(RoomWind.GUSTS, 0.25);
      }
      assertThat(flight.fly(20).crashed()).isEqualTo(method == Method.NONE);
      assertThat(flight.crashed() || flight.leastSeparation() > 1).isTrue();
    }
  }

  @Test
  void eightDronesSwapPlacesAcrossACircle() {
    RoomFlight flight = TestRooms.flight(EMPTY, Method.ADAPTIVE, 8, 1);
    double[][] places = new double[8][];
    Arrays.setAll(
        places,
        i -> new double[] {2 * Math.cos(i * Math.PI / 4), 2 * Math.sin(i * Math.PI / 4), 1});
    for (int drone = 0; drone < 8; drone++) {
      flight.add(places[drone], RoomPilot.toward(places[(drone + 4) % 8]), RoomWind.LULL);
    }
    assertThat(flight.fly(20).leastSeparation()).isGreaterThan(1);
    for (int drone = 0; drone < 8; drone++) {
      assertThat(TestRooms.distance(flight.state(drone), places[(drone + 4) % 8])).isLessThan(0.05);
    }
  }

  @Test
  void aDroneFleesABodyUntilTheWallCornersIt() {
    RoomFlight flight = TestRooms.flight(EMPTY, Method.ADAPTIVE, 1, 1);
    double[] body = {-2.8, 0, 1.25};
    flight.add(
        new double[] {-1, 0, 1.25},
        (own, drone, nominal) -> Arrays.fill(nominal, 0),
        RoomWind.LULL);
    for (; body[0] < 3; body[0] += 0.02) {
      flight.filter().setBody(0, body, new double[] {1, 0, 0}, 0.2, 1);
      assertThat(flight.fly(0.02).crashed()).isFalse();
      assertThat(body[0] > 2 || TestRooms.distance(flight.state(0), body) > 0.26).isTrue();
    }
  }

  @Test
  void aDroneThatRamsAFallenOneStaysOutsideItsUncertainty() {
    RoomFlight flight = TestRooms.flight(EMPTY, Method.ADAPTIVE, 2, 1);
    double[] fallen = {1, 0, 0};
    flight.add(new double[] {-2, 0, 0.4}, RoomPilot.toward(fallen), RoomWind.FULL);
    flight.filter().setUncontrolled(1, fallen, STILL, 0.3);
    for (int step = 0; step < 300; step++) {
      double[] state = flight.fly(0.02).state(0);
      assertThat(Math.hypot(state[0] - 1, state[1]) > 0.5 || state[2] > 0.7).isTrue();
    }
    assertThat(TestRooms.distance(flight.state(0), fallen)).isLessThan(1);
  }

  @Test
  void theSurfaceTheCellAndTheExtraMarginChangeWhatPasses() {
    RoomFilter filter =
        new RoomFilter(EMPTY.room(), Method.ADAPTIVE, EMPTY.readRoomNetwork().open());
    double[] state = new double[RoomProblem.STATES];
    state[2] = 0.02;
    assertThat(filter.apply(0, state, STILL)).isEqualTo(FilterStatus.OUTSIDE);
    assertThat(filter.control(2)).isEqualTo(3);
    filter.setSurface(0);
    assertThat(filter.apply(0, state, STILL)).isEqualTo(FilterStatus.PASSED);

    filter.setCell(new double[] {-9, -9, -9}, new double[] {0.3, 9, 9});
    assertThat(filter.apply(0, state, STILL)).isEqualTo(FilterStatus.PASSED);
    assertThat(filter.value()).isCloseTo(0.3 - filter.reachMax(0), within(1e-12));
    filter.setExtraMargin(0.18);
    filter.apply(0, state, STILL);
    assertThat(filter.control(0)).isNegative();
  }

  @Test
  void anyInputGivesABoundedControlAndNothingAllocates() {
    RoomSite site = TestRooms.parse(RoomGenerator.room(7).toToml()).room();
    SwarmFilter swarm =
        new SwarmFilter(site, Method.ADAPTIVE, EMPTY.readRoomNetwork().open(), 3, 1);
    double[] odd = {0, 0.3, -1, 2, 40, -1e300, 1e300, Double.NaN, Double.POSITIVE_INFINITY};
    SplittableRandom random = new SplittableRandom(1);
    double[] state = new double[RoomProblem.STATES];
    var threads = (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
    int allocating = 0;
    for (int tick = 0; tick < 3000; tick++) {
      for (int drone = 0; drone < 3; drone++) {
        Arrays.setAll(
            state,
            i -> random.nextInt(12) == 0 ? odd[random.nextInt(odd.length)] : random.nextDouble(2));
        swarm.setControlled(drone, state, Arrays.copyOfRange(state, 4, 7));
        swarm.filter(drone).observeWind(state[0], state, state, state);
      }
      swarm.setBody(0, state, state, 0.2, 1);
      long before = threads.getCurrentThreadAllocatedBytes();
      swarm.apply(tick);
      allocating += tick >= 1000 && threads.getCurrentThreadAllocatedBytes() != before ? 1 : 0;
      for (int i = 0; i < 9; i++) {
        assertThat(swarm.filter(i / 3).control(i % 3))
            .isBetween(site.problem().controlMin(i % 3), site.problem().controlMax(i % 3));
      }
    }
    // The JIT's own work lands on this thread now and then.
    assertThat(allocating).isLessThan(10);
  }
}
