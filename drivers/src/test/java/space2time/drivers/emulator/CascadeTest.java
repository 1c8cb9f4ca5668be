package space2time.drivers.emulator;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleSupplier;
import org.junit.jupiter.api.Test;
import space2time.drivers.SharedFiles;

/** The attitude loop against recordings and figures of the real firmware. */
class CascadeTest {
  @Test
  void pitchAndRollFollowTheRealFirmwaresSteps() throws IOException {
    List<double[]> rows =
        new String(SharedFiles.bytes("data/firmware/pitch-steps.csv"), StandardCharsets.UTF_8)
            .lines()
            .skip(1)
            .map(line -> Arrays.stream(line.split(",")).mapToDouble(Double::parseDouble).toArray())
            .toList();
    for (boolean roll : new boolean[] {false, true}) {
      Rig rig = new Rig().takeOff();
      rig.pilot = () -> {};
      double squares = 0;
      for (double[] row : rows) {
        double errorRad = (roll ? rig.body.rollRad() : rig.body.pitchRad()) - row[2];
        squares += errorRad * errorRad;

        double thrust = rig.thrustToward(1);
        rig.link.setpoint(roll ? row[1] : 0, roll ? 0 : row[1], 0, thrust, 0);
        rig.run(0.004);
      }
      double rmsRad = Math.sqrt(squares / rows.size());

      assertTrue(rmsRad < 0.01, rmsRad + " rad RMS");
    }
  }

  @Test
  void halfOfAStepTakesATenthOfASecondOnEveryFirmwareAndAirframe() {
    for (Firmware firmware : List.of(Firmware.V2024_10, Firmware.V2025_09, Firmware.V2026_08)) {
      for (Airframe airframe : List.of(Airframe.BRUSHED, Airframe.BRUSHLESS)) {
        assertEquals(0.104, halfStepS(airframe, firmware), 0.012, firmware + " " + airframe);
      }
    }
  }

  /** The real filter is 0.064 rad off within 3 s of a steady 0.7 m/s². */
  @Test
  void theOnboardFilterTakesWindForTilt() {
    Rig rig = new Rig().takeOff();
    rig.lab.wind((timeS, x, y, z, wind) -> wind[0] = 0.7 + 0.3 * rig.body.vx());
    rig.run(3);

    assertEquals(0.064, rig.drone.onboardPitchRad() - rig.body.pitchRad(), 0.01);
  }

  @Test
  void retuningChangesTheLoopsSpeedAndGain() {
    double stockS = halfStepS(Airframe.BRUSHED, Firmware.V2026_08);
    assertEquals(
        1 / 0.7, halfStepS(Airframe.BRUSHED.retuned(0.7, 1), Firmware.V2026_08) / stockS, 0.1);
    assertEquals(
        1 / 1.3, halfStepS(Airframe.BRUSHED.retuned(1.3, 1), Firmware.V2026_08) / stockS, 0.1);
    Rig rig = new Rig(Airframe.BRUSHED.retuned(1, 0.7), Firmware.V2026_08).takeOff();
    rig.hold(0, 0.1, 0);
    rig.run(4);
    assertEquals(0.07, rig.drone.onboardPitchRad(), 0.005);
  }

  @Test
  void theLoopIsStableAtEveryCornerOfItsRange() {
    for (int corner = 0; corner < 8; corner++) {
      Airframe airframe =
          Airframe.BRUSHED
              .retuned((corner & 1) == 0 ? 0.7 : 1.3, 1)
              .withInertiaAndLag(
                  (corner & 2) == 0 ? 1.47e-5 : 2.73e-5, (corner & 4) == 0 ? 0.02 : 0.05);
      Rig rig = new Rig(airframe, Firmware.V2024_10).takeOff();
      rig.hold(0.1, 0.1, 0);
      rig.run(1.5);
      assertTrue(peak(rig, 0.3, () -> Math.abs(rig.body.rateRadS[1])) < 0.15, airframe.toString());
    }
  }

  /** A loop of 7 rad/s with damping 0.73 has covered half of a step after 0.21 s. */
  @Test
  void yawFollowsAtSevenRadiansASecond() {
    Wire wire = new Wire().hover();
    wire.ask("2e" + wire.id("2c", "flightmode.stabModeYaw") + "01");
    String turn = Wire.rpyt(0, 0, 10, wire.drone.hoverThrust());
    wire.stream(turn, 0.2);
    assertEquals(5, Math.toDegrees(wire.body.yawRad()), 1);
    wire.stream(turn, 1.8);
    assertEquals(10, Math.toDegrees(wire.drone.onboardYawRad()), 0.7);
  }

  @Test
  void aMotorAtFullDutyCostsThrustAndNotAttitude() {
    Wire wire = new Wire(Airframe.BRUSHED.scaled(1.45, 1), Firmware.V2026_08).hover();
    wire.drone.setCharge(0.1);
    wire.stream(Wire.rpyt(0, 5, 0, 60_000), 1);
    double most = 0;
    for (int motor = 1; motor <= 4; motor++) {
      most = Math.max(most, wire.read("motor.m" + motor));
    }
    assertEquals(65_535, most, 300);
    assertTrue(wire.body.thrustN() < 0.95 * 0.48 * 60_000 / 65_535);
    assertEquals(5, wire.read("stabilizer.pitch"), 0.6);
  }

  private static double halfStepS(Airframe airframe, Firmware firmware) {
    Rig rig = new Rig(airframe, firmware).takeOff();
    double startRad = rig.body.pitchRad();
    rig.hold(0, 0.2, 0);
    rig.await(1, () -> rig.drone.wirePitchDeg() < -1);
    return rig.await(1, () -> rig.body.pitchRad() - startRad > 0.1);
  }

  private static double peak(Rig rig, double durationS, DoubleSupplier value) {
    double peak = 0;
    for (int ms = 0; ms < 1000 * durationS; ms++) {
      rig.run(0.001);
      peak = Math.max(peak, value.getAsDouble());
    }
    return peak;
  }
}
