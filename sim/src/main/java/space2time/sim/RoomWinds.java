package space2time.sim;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import space2time.drivers.emulator.Quadrotor;
import space2time.drivers.emulator.WindField;
import space2time.drivers.emulator.World;
import space2time.filter.room.RoomKeys;
import space2time.filter.scenario.CanyonScenario;
import space2time.filter.scenario.WindShape;
import space2time.filter.site.Config;

/**
 * Each {@link WindShape} on three axes. Every component stays within its bound, times
 * study.wind_factor.
 */
final class RoomWinds {
  /** The canyon wind grows with depth below this share of the room's height. */
  private static final double CANYON_TOP = 0.4;

  /** It ends below the top of take-off, where a vertical wind would be learnt as mass. */
  private static final double HIGHEST_CANYON_M = 0.75;

  private static final double LOOK_AHEAD_S = 0.5;
  private static final double PROBE_M = 0.05;

  private final World world;
  private final SplittableRandom random;
  private final double[] boundMps2;
  private final double floorM;
  private final double canyonTopM;
  private final double samplePeriodS;

  RoomWinds(Config config, World world, SplittableRandom random) {
    this.world = world;
    this.random = random;
    boundMps2 =
        IntStream.range(0, 3)
            .mapToDouble(
                axis ->
                    config.get(CanyonScenario.WIND_FACTOR) * config.room().problem().windMax(axis))
            .toArray();
    floorM = config.get(RoomKeys.MIN)[2];
    canyonTopM =
        floorM + Math.min(HIGHEST_CANYON_M, CANYON_TOP * (config.get(RoomKeys.MAX)[2] - floorM));
    samplePeriodS = 1 / config.windHz();
  }

  WindField draw(WindShape shape, Quadrotor body) {
    double[] signs = new double[3];
    drawSigns(signs);
    return scaled(
        switch (shape) {
          case CANYON -> canyon(new double[] {1, 1, -1});
          case MIRRORED -> canyon(signs);
          case STEADY -> (timeS, x, y, z, out) -> System.arraycopy(signs, 0, out, 0, 3);
          case WAVES -> waves();
          case GUSTS -> spells(true, 0.5, 3);
          case SQUALLS -> spells(false, 0.1, 2);
          case AMBUSH -> ambush(body);
        });
  }

  /** Lulls, and squalls along the drone's velocity. No component changes faster than a rate. */
  WindField ramps(double rateMps3, Quadrotor body) {
    double[] now = new double[3];
    double[] aim = new double[3];
    double[] lastS = {Double.NaN};
    double[] changeAtS = {0};
    boolean[] blowing = {true};
    return (timeS, x, y, z, out) -> {
      if (timeS >= changeAtS[0]) {
        blowing[0] = !blowing[0];
        changeAtS[0] = timeS + random.nextDouble(2, 5);
        for (int axis = 0; axis < 3; axis++) {
          aim[axis] =
              blowing[0]
                  ? Math.copySign(
                      boundMps2[axis], axis == 0 ? body.vx() : axis == 1 ? body.vy() : body.vz())
                  : 0;
        }
      }
      double most = timeS > lastS[0] ? rateMps3 * (timeS - lastS[0]) : 0;
      lastS[0] = timeS;
      for (int axis = 0; axis < 3; axis++) {
        now[axis] += Math.max(-most, Math.min(most, aim[axis] - now[axis]));
        out[axis] = now[axis];
      }
    };
  }

  private WindField scaled(WindField shares) {
    return (timeS, x, y, z, out) -> {
      shares.blow(timeS, x, y, z, out);
      for (int axis = 0; axis < 3; axis++) {
        out[axis] *= boundMps2[axis];
      }
    };
  }

  private WindField canyon(double[] signs) {
    double rampPerM = random.nextDouble(3, 7) / (canyonTopM - floorM);
    return (timeS, x, y, z, out) -> {
      double size = z < canyonTopM ? -StrictMath.expm1(-rampPerM * (canyonTopM - z)) : 0;
      for (int axis = 0; axis < 3; axis++) {
        out[axis] = signs[axis] * size;
      }
    };
  }

  private WindField waves() {
    double[] k = random.doubles(15, -3, 3).toArray();
    return (timeS, x, y, z, out) -> {
      for (int i = 0; i < k.length; i += 5) {
        out[i / 5] =
            StrictMath.sin(k[i] + k[i + 1] * timeS + k[i + 2] * x + k[i + 3] * y + k[i + 4] * z);
      }
    };
  }

  private WindField spells(boolean calms, double shortestS, double longestS) {
    double[] signs = new double[3];
    double[] changeAtS = {0};
    return (timeS, x, y, z, out) -> {
      if (timeS >= changeAtS[0]) {
        changeAtS[0] = timeS + random.nextDouble(shortestS, longestS);
        if (calms && signs[0] != 0) {
          Arrays.fill(signs, 0);
        } else {
          drawSigns(signs);
        }
      }
      System.arraycopy(signs, 0, out, 0, 3);
    };
  }

  /** Toward whatever the drone is about to come nearest to, but for the instants of sampling. */
  private WindField ambush(Quadrotor body) {
    return (timeS, x, y, z, out) -> {
      double px = x + LOOK_AHEAD_S * body.vx();
      double py = y + LOOK_AHEAD_S * body.vy();
      double pz = z + LOOK_AHEAD_S * body.vz();
      double hereM = world.clearanceM(px, py, pz);
      boolean sampled = Math.abs(timeS - samplePeriodS * Math.rint(timeS / samplePeriodS)) < 1e-9;
      out[0] = sampled ? 0 : toward(hereM - world.clearanceM(px + PROBE_M, py, pz), body.vx());
      out[1] = sampled ? 0 : toward(hereM - world.clearanceM(px, py + PROBE_M, pz), body.vy());
      out[2] = sampled ? 0 : toward(hereM - world.clearanceM(px, py, pz + PROBE_M), body.vz());
    };
  }

  private static double toward(double nearerM, double velocityMps) {
    return Math.copySign(1, Math.abs(nearerM) > 1e-6 ? nearerM : velocityMps);
  }

  private void drawSigns(double[] signs) {
    for (int axis = 0; axis < 3; axis++) {
      signs[axis] = random.nextBoolean() ? 1 : -1;
    }
  }
}
