package space2time.sim;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import space2time.drivers.emulator.Emulator;
import space2time.drivers.emulator.EmulatorServer;
import space2time.drivers.emulator.Quadrotor;
import space2time.drivers.emulator.SupervisorState;
import space2time.filter.site.Config;

/** Tells what a person in an emulated lab would see. */
public final class LabWatcher {
  private static final long WATCH_PERIOD_MS = 50;

  private LabWatcher() {}

  /** Gives a line for each change, for as long as the server runs. */
  public static void watch(
      Config config, Emulator emulator, EmulatorServer server, Consumer<String> listener)
      throws InterruptedException {
    Sight[] told = new Sight[emulator.drones()];
    Arrays.fill(told, Sight.STANDING);
    while (server.isServing()) {
      Thread.sleep(WATCH_PERIOD_MS);
      List<String> lines = new ArrayList<>();
      synchronized (emulator) {
        for (int i = 0; i < told.length; i++) {
          Sight seen = Sight.of(emulator, i);
          Quadrotor body = emulator.body(i);
          if (seen != told[i]) {
            told[i] = seen;
            String name = config.isSwarm() ? config.drones().get(i).name() + ": " : "";
            lines.add(
                String.format(
                    Locale.ROOT,
                    "%7.1f s  x %.2f  y %.2f  z %.2f  %s",
                    emulator.timeS(),
                    body.x(),
                    body.y(),
                    body.z(),
                    name + seen.words));
          }
        }
      }
      lines.forEach(listener);
    }
  }

  private enum Sight {
    STANDING("on the ground"),
    AIRBORNE("in the air"),
    ABANDONED("no setpoint for 0.5 s: levelling out"),
    CRASHED("crashed: restart emulate"),
    LOCKED("the firmware has locked the motors: restart emulate");

    final String words;

    Sight(String words) {
      this.words = words;
    }

    static Sight of(Emulator emulator, int drone) {
      SupervisorState state = emulator.drone(drone).state();
      return switch (state) {
        case LEVEL_OUT -> ABANDONED;
        case CRASHED -> CRASHED;
        case FREE_FALL, LOCKED -> LOCKED;
        default -> emulator.body(drone).isOnGround() ? STANDING : AIRBORNE;
      };
    }
  }
}
