package space2time.synthesis.room;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;
import space2time.filter.Method;
import space2time.filter.config.BadInputException;
import space2time.filter.room.AxisGame;
import space2time.filter.room.AxisState;
import space2time.filter.room.Queries;
import space2time.filter.room.RoomFilter;
import space2time.filter.room.RoomGrid;
import space2time.filter.room.RoomProblem;
import space2time.filter.room.RoomValues;
import space2time.filter.site.Config;
import space2time.filter.site.ValueSource;
import space2time.synthesis.QuerySampler;
import space2time.synthesis.solver.RoomSolver;

class RoomGameTest {
  private static final RoomProblem PROBLEM = TestRooms.parse(TestRooms.EMPTY).room().problem();
  private static final RoomSolver SOLVER = new RoomSolver(PROBLEM);
  private static final RoomGrid GRID = SOLVER.solve();

  @Test
  void aDroneThatAlreadyBrakesStopsAsTheClosedFormsSay() {
    AxisGame game = PROBLEM.game(AxisGame.SIDEWAYS);
    double braking = (9.81 - 2.5) * Math.tan(0.35);
    AxisState state = new AxisState();
    state.speedMps = 2;
    state.actuator = -0.35;
    assertThat(SOLVER.exact(game, false, state)).isCloseTo(2 / (braking - 0.75), within(1e-3));

    state.slack = 0.75;
    state.tauS = Double.POSITIVE_INFINITY;
    assertThat(SOLVER.exact(game, false, state)).isCloseTo(2 / braking, within(1e-3));

    state.tauS = 1.5;
    double rate = 0.5;
    double stopS = (braking - Math.sqrt(braking * braking - 4 * rate)) / rate;
    assertThat(SOLVER.exact(game, false, state))
        .isCloseTo(
            2 * stopS - braking * stopS * stopS / 2 + rate * Math.pow(stopS, 3) / 6, within(1e-3));
  }

  @Test
  void fullBrakingMeetsTheValueAndNoOtherPlayBeatsIt() {
    SplittableRandom random = new SplittableRandom(1);
    QuerySampler sampler = new QuerySampler(PROBLEM);
    AxisState state = new AxisState();
    for (int draw = 0; draw < 100; draw++) {
      sampler.inFlight(AxisGame.SIDEWAYS, random, state);
      double value = SOLVER.exact(PROBLEM.game(AxisGame.SIDEWAYS), false, state);
      assertThat(peak(state, timeS -> -0.35)).isCloseTo(value, within(0.004));
      double fromS = random.nextDouble(0.5);
      double command = random.nextDouble(-0.35, 0.35);
      assertThat(peak(state, timeS -> timeS > fromS && timeS < fromS + 0.1 ? command : -0.35))
          .isGreaterThan(value - 0.004);
    }
  }

  /** Euler's method on the equations of the manual. */
  private static double peak(AxisState from, DoubleUnaryOperator command) {
    double dt = 2e-4;
    double tilt = from.actuator;
    double rate = from.actuatorRate;
    double speed = from.speedMps;
    double travel = 0;
    double peak = 0;
    for (double timeS = dt / 2; timeS < 2.5; timeS += dt) {
      rate += dt * (144 * (command.applyAsDouble(timeS) - tilt) - 28.8 * rate);
      tilt += dt * rate;
      speed +=
          dt
              * ((tilt > 0 ? 12.81 : 7.31) * Math.tan(tilt)
                  + 0.75
                  - from.slack * Math.max(0, 1 - timeS / from.tauS));
      travel += dt * speed;
      peak = Math.max(peak, travel);
    }
    return peak;
  }

  @Test
  void theGridAndTheShippedNetworksGiveTheExactAnswers() {
    assertAnswers(GRID, 0.002, 0.02);
    assertAnswers(TestRooms.parse(TestRooms.EMPTY).readRoomNetwork().open(), 0.01, 0.03);
    assertAnswers(
        TestRooms.parse(TestRooms.EMPTY, TestRooms.STRONG_WIND).readRoomNetwork().open(),
        0.03,
        0.06);
  }

  private static void assertAnswers(RoomValues values, double optimism, double pessimism) {
    RoomProblem problem = values.problem();
    RoomSolver solver = new RoomSolver(problem);
    QuerySampler sampler = new QuerySampler(problem);
    SplittableRandom random = new SplittableRandom(2);
    Queries queries = new Queries(1);
    AxisState state = new AxisState();
    for (int draw = 0; draw < 3000; draw++) {
      int kind = draw % Queries.KINDS;
      AxisGame game = problem.game(kind % AxisGame.DIRECTIONS);
      sampler.inFlight(kind, random, state);
      queries.clear();
      queries.add(game, Queries.asksSpeed(kind), state);
      values.answer(queries);
      assertThat(solver.exact(game, Queries.asksSpeed(kind), state) - queries.result(0))
          .isBetween(-pessimism, optimism);
    }
  }

  @Test
  void filesReadBackWholeAndRefuseAnyChange() {
    SplittableRandom random = new SplittableRandom(3);
    for (byte[] bytes :
        List.of(GRID.toBytes(), TestRooms.parse(TestRooms.EMPTY).readRoomNetwork().toBytes())) {
      assertThat(Arrays.equals(RoomValues.parse(bytes, "file").toBytes(), bytes)).isTrue();
      for (int i = 0; i < 4; i++) {
        byte[] mangled = i == 0 ? Arrays.copyOf(bytes, bytes.length / 2) : bytes.clone();
        mangled[random.nextInt(i == 1 ? 300 : mangled.length)] ^= 4;
        assertThatThrownBy(() -> RoomValues.parse(mangled, "file"))
            .isInstanceOf(BadInputException.class)
            .hasMessageStartingWith("file: not a usable");
      }
    }
  }

  @Test
  void aSiteThatNoValuesServeIsToldWhy() {
    assertThatThrownBy(() -> TestRooms.parse(TestRooms.EMPTY, "bounds.lift_mps2=[-2.5, 0.8]"))
        .hasMessageContaining("lower bounds.vertical_wind_max");
    Config slower = TestRooms.parse(TestRooms.EMPTY, "bounds.speed_mps=1");
    assertThatThrownBy(slower::readRoomNetwork).hasMessageContaining("space2time train");
    assertThatThrownBy(() -> new RoomFilter(slower.room(), Method.ADAPTIVE, GRID))
        .hasMessageContaining("bounds.speed_mps = 2.0");
    assertThatThrownBy(() -> slower.openRoomValues(Method.PAPER, ValueSource.GRID))
        .hasMessageContaining("target set");
  }
}
