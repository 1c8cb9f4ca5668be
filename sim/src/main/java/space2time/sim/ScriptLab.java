package space2time.sim;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import space2time.daemon.pipeline.Hardware;
import space2time.drivers.emulator.Emulator;
import space2time.drivers.emulator.Quadrotor;
import space2time.drivers.emulator.World;
import space2time.filter.scenario.CanyonScenario;
import space2time.filter.scenario.WindShape;
import space2time.filter.site.Config;

/**
 * The emulated lab of {@code fly --emulate}, which counts collisions over any number of flights.
 */
public final class ScriptLab {
  /** Meeting the ground faster than this is a collision. */
  private static final double GENTLE_MPS = 1;

  /** Two Crazyflies whose centres are nearer than this touch. */
  private static final double TOUCHING_M = 0.12;

  private final Config config;
  private final @Nullable WindShape wind;
  private final long seed;
  private final World world;
  private final Track[] tracks;
  private int collisions;
  private double minClearanceM = Double.POSITIVE_INFINITY;

  private static final class Track {
    double startZM = Double.NaN;
    double sinkMps;
    boolean grounded = true;
    boolean colliding;
  }

  /** Without a wind, the air is still. */
  public ScriptLab(Config config, @Nullable WindShape wind, long seed) {
    this.config = config;
    this.wind = wind;
    this.seed = seed;
    world = EmulatedWorld.of(config);
    tracks = new Track[config.drones().size()];
    Arrays.setAll(tracks, drone -> new Track());
  }

  /** Switches the lab on, in real time. */
  public Hardware open() {
    EmulatedLab lab = new EmulatedLab(config, seed);
    prepare(lab);
    return lab;
  }

  /** Sets a lab's wind, and starts to follow its drones. */
  public void prepare(EmulatedLab lab) {
    if (wind == null) {
      lab.calm();
    } else {
      lab.blow(wind);
    }
    Emulator emulator = lab.emulator();
    if (!config.isRoom()
        && config.drones().get(0).startM().isEmpty()
        && !config.settings().isSet(CanyonScenario.START)) {
      emulator.body().place(EmulatedWorld.clearSpotNear(config, 0), 0, world.floorM(), 0);
    }
    emulator.onStep(
        () -> {
          for (int drone = 0; drone < tracks.length; drone++) {
            step(emulator, drone);
          }
        });
  }

  /** How often a drone met an obstacle, a wall or another drone, or came down hard or on a top. */
  public int collisions() {
    return collisions;
  }

  /** The least distance from any drone to an obstacle, a wall or the ceiling. */
  public double minClearanceM() {
    return minClearanceM;
  }

  private void step(Emulator emulator, int drone) {
    Quadrotor body = emulator.body(drone);
    Track track = tracks[drone];
    track.startZM = Double.isNaN(track.startZM) ? body.z() : track.startZM;
    double clearanceM = world.clearanceAboveGroundM(body.x(), body.y(), body.z());
    minClearanceM = Math.min(minClearanceM, clearanceM);
    boolean touchesDown = body.isOnGround() && !track.grounded;
    boolean collides =
        clearanceM <= 0
            || body.isScraping()
            || (touchesDown && (track.sinkMps >= GENTLE_MPS || body.z() > track.startZM + 0.01));
    for (int other = 0; other < drone; other++) {
      double x = emulator.body(other).x() - body.x();
      double y = emulator.body(other).y() - body.y();
      double z = emulator.body(other).z() - body.z();
      collides |= x * x + y * y + z * z < TOUCHING_M * TOUCHING_M;
    }
    collisions += collides && !track.colliding ? 1 : 0;
    track.grounded = body.isOnGround();
    track.colliding = collides || (track.colliding && track.grounded);
    track.sinkMps = -body.vz();
  }
}
