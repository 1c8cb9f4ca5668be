package space2time.bench;

import java.io.IOException;
import java.nio.file.Path;
import space2time.cli.Main;
import space2time.drivers.emulator.Airframe;
import space2time.drivers.emulator.EmulatorServer;
import space2time.drivers.emulator.Firmware;
import space2time.filter.site.Config;
import space2time.sim.EmulatedLab;

/** From a pose's datagram to its setpoint's, while {@code space2time run} flies the room. */
final class Reaction {
  /** As the control rate, so that every pose has a setpoint of its own. */
  private static final double MOCAP_HZ = 50;

  private Reaction() {}

  /** Adds the daemon's and the relay's percentiles. Writes to {@code scratch}. */
  static void measure(Figures figures, int seconds, Path scratch)
      throws IOException, InterruptedException {
    System.err.printf("bench: the daemon's reaction, for %d s%n", seconds);
    Config config = Workloads.site("room");
    EmulatedLab lab = new EmulatedLab(config, 1, Airframe.BRUSHED, Firmware.V2026_08, MOCAP_HZ);
    Path socket = scratch.resolve("reaction.sock");
    System.gc();
    try (EmulatorServer server = new EmulatorServer(lab.emulator(), 0, 0);
        Wiretap tap = new Wiretap(server, MOCAP_HZ);
        DaemonProcess daemon =
            new DaemonProcess(
                DaemonProcess.java(
                    Main.class,
                    "run",
                    "--config=room",
                    "--socket=" + socket,
                    "--journal=" + scratch.resolve("reaction"),
                    "--set=drone.uri=" + tap.droneUri(),
                    "--set=mocap.uri=" + tap.mocapUri(),
                    "--set=web.port=0"),
                socket)) {
      server.start();
      daemon.fly(config, seconds);
      tap.daemon.take();
      tap.relay.take();
      Thread.sleep(1000L * seconds);
      figures.putPercentiles("reaction", tap.daemon.take());
      figures.putPercentiles("relay", tap.relay.take());
      figures.put("reaction_seconds", seconds);
      figures.json.put("reaction_state", daemon.status().path("state").asText());
    }
  }
}
