package space2time.flight.planner;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.HexFormat;
import java.util.Random;
import org.junit.jupiter.api.Test;

class PlannerTest {
  private final Planner planner = new Planner();
  private final Reference at = planner.reference;

  @Test
  void aTakeoffFollowsTheSmoothStepOfDegreeSeven() {
    at.position[2] = 0.2;
    planner.takeOff(1.2, Double.NaN, 2);
    for (double s = 0; s < 1; s += 0.05) {
      planner.advance(2 * s);
      assertThat(at.position[2])
          .isCloseTo(
              0.2 + Math.pow(s, 4) * (35 - 84 * s + 70 * s * s - 20 * s * s * s), within(1e-9));
      assertThat(at.velocity[2]).isCloseTo(70 * Math.pow(s * (1 - s), 3), within(1e-9));
    }
    planner.takeOff(3, 0, 1);
    planner.advance(9);
    assertThat(at.position[2]).as("a second take-off is refused").isCloseTo(1.2, within(1e-9));
    planner.land(0, 0, 1);
    planner.advance(10);
    assertThat(planner.isIdle()).isTrue();
  }

  @Test
  void aNewMoveKeepsVelocityAndAccelerationAndTurnsTheShorterWay() {
    at.position[3] = 3;
    planner.goTo(new double[] {2, 0, 1, 3}, false, false, 4);
    planner.advance(1.5);
    Reference before = new Reference();
    before.copyFrom(at);
    planner.goTo(new double[] {0, 1, 0, 2 * Math.PI - 6}, true, false, 2);
    planner.advance(1.5);
    assertThat(at.velocity).containsExactly(before.velocity, within(1e-9));
    assertThat(at.acceleration).containsExactly(before.acceleration, within(1e-9));
    planner.advance(3.5);
    assertThat(at.position[1]).isCloseTo(1, within(1e-9));
    planner.goTo(new double[] {0, 0, 0, 3}, false, true, 2);
    planner.advance(4);
    assertThat(at.velocity[1]).isCloseTo(-0.5, within(1e-9));
    assertThat(at.velocity[3]).isCloseTo(3 - Math.PI, within(1e-9));
  }

  @Test
  void aQuarterSpiralKeepsNearItsCircle() {
    planner.spiral(Math.PI / 2, 1, 1, 0.4, 2, false, false);
    for (double timeS = 0; timeS <= 2; timeS += 0.25) {
      planner.advance(timeS);
      double angle = timeS * Math.PI / 4;
      assertThat(at.position)
          .containsExactly(
              new double[] {Math.sin(angle), 1 - Math.cos(angle), 0.2 * timeS, angle},
              within(0.02));
    }
  }

  @Test
  void plainPiecesAreScaledReversedAndShifted() {
    ByteBuffer memory = ByteBuffer.allocate(264).order(ByteOrder.LITTLE_ENDIAN);
    // x = t² for 2 s, and then 4 + 4 t for 1 s.
    memory.putFloat(8, 1).putFloat(128, 2).putFloat(132, 4).putFloat(136, 4).putFloat(260, 1);
    assertThat(planner.load(memory.array(), 264, 2)).isTrue();
    at.position[0] = 10;
    planner.start(2, true, false, true);
    planner.advance(3);
    assertThat(at.position[0]).isCloseTo(2 + 1.5 * 1.5, within(1e-9));
    assertThat(at.velocity[0]).isCloseTo(-1.5, within(1e-9));
    assertThat(at.acceleration[0]).isCloseTo(0.5, within(1e-9));
    assertThat(planner.load(memory.array(), 263, 2)).isFalse();
    assertThat(planner.load(memory.putFloat(40, Float.NaN).array(), 264, 2)).isFalse();
  }

  @Test
  void compressedSegmentsAreBezierCurves() {
    // From (0.1, 0, 1): a cubic in x and a line to 90° in 2 s, then a line in y in 1 s.
    byte[] memory =
        HexFormat.of()
            .parseHex("64000000e8030000" + "42d007" + "e803d0072c01" + "8403" + "04e803" + "0cfe");
    assertThat(planner.load(memory, memory.length, Trajectory.COMPRESSED)).isTrue();
    planner.start(1, false, false, false);
    planner.advance(1);
    assertThat(at.position)
        .containsExactly(
            new double[] {(0.1 + 3 * 1 + 3 * 2 + 0.3) / 8, 0, 1, Math.PI / 4}, within(1e-9));
    planner.advance(2.5);
    assertThat(at.position)
        .containsExactly(new double[] {0.3, -0.25, 1, Math.PI / 2}, within(1e-9));
    assertThat(planner.load(memory, memory.length - 1, Trajectory.COMPRESSED)).isFalse();
  }

  @Test
  void anyBytesAreRefusedOrEndAtRest() {
    Random random = new Random(1);
    byte[] memory = new byte[Trajectory.MEMORY_BYTES];
    int loaded = 0;
    for (int i = 0; i < 2_000; i++) {
      random.nextBytes(memory);
      if (planner.load(memory, random.nextInt(400), random.nextInt(4) - 1)) {
        loaded++;
        planner.advance(0);
        planner.start(1, false, false, false);
        planner.advance(Double.MAX_VALUE);
        assertThat(at.velocity).containsExactly(new double[4], within(0.0));
      }
    }
    assertThat(loaded).isBetween(50, 1_500);
  }
}
