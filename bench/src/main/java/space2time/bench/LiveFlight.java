package space2time.bench;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.BufferedReader;
import java.io.IOException;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import space2time.drivers.emulator.Airframe;
import space2time.drivers.emulator.EmulatorServer;
import space2time.drivers.emulator.Firmware;
import space2time.filter.site.Config;
import space2time.sim.EmulatedLab;

/**
 * Flies a {@link MeteredDaemon} through the canyon's goals and wind, in real time. This process
 * serves it the emulated drone and NatNet over loopback.
 *
 * @param watched whether the live page is polled, as by a browser
 */
record LiveFlight(int controlHz, int mocapHz, int seconds, boolean watched) {
  private static final ObjectMapper JSON = new ObjectMapper();

  /** Adds the daemon's meters, each behind a prefix. Writes to {@code scratch}. */
  void measure(Figures figures, String prefix, Path scratch)
      throws IOException, InterruptedException {
    System.err.printf("bench: the daemon at %d Hz, for %d s%n", controlHz, seconds);
    Config config = Workloads.canyon6d();
    EmulatedLab lab = new EmulatedLab(config, 1, Airframe.BRUSHED, Firmware.V2026_08, mocapHz);
    Path socket = scratch.resolve(prefix + "socket");
    try (EmulatorServer server = new EmulatorServer(lab.emulator(), 0, 0)) {
      // A long collection here would stall the emulator, and be charged to the daemon.
      System.gc();
      server.start();
      Process daemon =
          DaemonProcess.java(
              MeteredDaemon.class,
              scratch.resolve(prefix + "journals").toString(),
              socket.toString(),
              "drone.uri=" + server.droneUri(),
              "mocap.uri=" + server.mocapUri(),
              "rates.control_hz=" + controlHz,
              "web.port=0");
      try (DaemonProcess running = new DaemonProcess(daemon, socket);
          BufferedReader meters = daemon.inputReader(StandardCharsets.UTF_8)) {
        JsonNode flying = running.fly(config, seconds);
        daemon.getOutputStream().write((seconds + "\n").getBytes(StandardCharsets.UTF_8));
        daemon.getOutputStream().flush();
        if (watched) {
          PageWatcher.watch(URI.create(flying.required("page").asText()), seconds);
        }
        String line = meters.readLine();
        if (line == null) {
          throw new IOException("the daemon has ended");
        }
        JSON.readTree(line)
            .properties()
            .forEach(meter -> figures.json.set(prefix + meter.getKey(), meter.getValue()));
      }
    }
  }
}
