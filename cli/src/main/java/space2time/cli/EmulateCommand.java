package space2time.cli;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import space2time.daemon.pipeline.HardwareKeys;
import space2time.daemon.service.Signals;
import space2time.drivers.emulator.Airframe;
import space2time.drivers.emulator.Emulator;
import space2time.drivers.emulator.EmulatorServer;
import space2time.drivers.emulator.Firmware;
import space2time.drivers.link.Links;
import space2time.filter.config.BadInputException;
import space2time.filter.scenario.WindShape;
import space2time.filter.site.Config;
import space2time.sim.EmulatedLab;
import space2time.sim.LabWatcher;

/** {@code space2time emulate}. */
@Command(
    name = "emulate",
    description =
        "Serves the site's Crazyflies (udp://) and a NatNet server, emulated, on loopback, until it is interrupted.",
    footer = {"", "Example:", "  space2time emulate --wind gusts --mocap-hz 240"})
final class EmulateCommand implements Callable<Integer> {
  private static final int DEFAULT_DRONE_PORT = 19_850;
  private static final String LOOPBACK = "127.0.0.1:";
  private static final int MAX_PORT = 65_535;
  private static final int MAX_WIND_MPS2 = 20;

  @Option(
      names = "--drone-port",
      paramLabel = "PORT",
      description =
          "The first drone's UDP port, which the others' follow; 0 takes free ones. Default: 19850, or those in `[[drones]]`.")
  @Nullable Integer dronePort;

  @Option(
      names = "--mocap-port",
      paramLabel = "PORT",
      description = "NatNet's command port; 0 takes a free one. Default: 1510.")
  int mocapPort = 1_510;

  @Option(
      names = "--mocap-hz",
      paramLabel = "HZ",
      description = "Frames per second, from 1 to 1000. Default: 120.")
  double mocapHz = 120;

  @Option(
      names = "--wind",
      paramLabel = "SHAPE",
      description = "canyon (default), mirrored, steady, waves, gusts, squalls or ambush.")
  @Nullable WindShape shape;

  @Option(
      names = "--constant-wind",
      paramLabel = "X,Y,Z",
      split = ",",
      hideParamSyntax = true,
      description = "The same wind everywhere, in m/s^2; 0,0,0 is still air.")
  double[] constantWind = {};

  @Option(
      names = "--firmware",
      paramLabel = "RELEASE",
      description = "The firmware's release. Default: 2026.08.")
  String release = Firmware.V2026_08.tag();

  @Option(names = "--brushless", description = "A Crazyflie 2.1 Brushless, which must be armed.")
  boolean brushless;

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "Seeds the wind and the noise. Default: 1.")
  long seed = 1;

  @Mixin SiteOptions site;
  @Mixin Output output;

  @Override
  public Integer call() throws InterruptedException {

    require(mocapPort >= 0 && mocapPort <= MAX_PORT, "--mocap-port must be from 0 to " + MAX_PORT);
    require(
        mocapHz >= 1 && mocapHz <= Emulator.MAX_MOCAP_HZ,
        "--mocap-hz must be from 1 to " + Emulator.MAX_MOCAP_HZ);
    Config config = site.load();
    int[] ports = dronePorts(config);
    Emulator emulator = createEmulator(config);
    try (EmulatorServer server = new EmulatorServer(emulator, ports, mocapPort)) {
      server.start();
      Signals.onTermination(server::close);
      announce(config, emulator, server);
      LabWatcher.watch(config, emulator, server, System.err::println);
      return server.hasFailed() ? 1 : 0;
    } catch (IOException e) {
      throw new BadInputException(
          e.getMessage() + "; stop the other emulator, or set --drone-port and --mocap-port");
    }
  }

  /** A swarm whose drones are all on this computer's UDP ports is served where its site looks. */
  private int[] dronePorts(Config config) {
    int drones = config.drones().size();
    int first = dronePort == null ? DEFAULT_DRONE_PORT : dronePort;
    require(
        first >= 0 && first + drones - 1 <= MAX_PORT,
        "--drone-port must be from 0 to " + (MAX_PORT - drones + 1));
    if (config.isSwarm() && dronePort == null) {
      List<String> places = HardwareKeys.droneUris(config).stream().map(Links::identity).toList();
      if (places.stream().allMatch(place -> place.startsWith(LOOPBACK))) {
        return places.stream()
            .mapToInt(place -> Integer.parseInt(place.substring(LOOPBACK.length())))
            .toArray();
      }
    }
    return IntStream.range(0, drones).map(i -> first == 0 ? 0 : first + i).toArray();
  }

  private void announce(Config config, Emulator emulator, EmulatorServer server) {
    long hoverThrust = Math.round(emulator.drone().hoverThrust());
    ObjectNode json =
        Output.object()
            .put("drone", server.droneUri())
            .put("mocap", server.mocapUri())
            .put("body", emulator.faults().bodyName)
            .put("hover_thrust", hoverThrust);
    StringBuilder text = new StringBuilder();
    List<String> bodies = new ArrayList<>();
    for (int i = 0; i < emulator.drones(); i++) {
      String name = config.drones().get(i).name();
      bodies.add(emulator.faults(i).bodyName);
      if (config.isSwarm()) {
        json.withArray("drones")
            .addObject()
            .put("name", name)
            .put("uri", server.droneUri(i))
            .put("body", bodies.get(i));
      }
      text.append(
          String.format(
              Locale.ROOT,
              "%-6s %s, firmware %s, hovers at thrust %d%n",
              name,
              server.droneUri(i),
              release,
              hoverThrust));
    }
    text.append(
        String.format(
            Locale.ROOT,
            "mocap  %s, %s %s, z up%nCtrl-C ends it.",
            server.mocapUri(),
            bodies.size() == 1 ? "body" : "bodies",
            String.join(", ", bodies)));
    output.print(json, text.toString());
  }

  private Emulator createEmulator(Config config) {
    double[] wind = constantWind;
    require(
        wind.length == 0
            || (wind.length == 3
                && Arrays.stream(wind).allMatch(w -> Math.abs(w) <= MAX_WIND_MPS2)),
        "--constant-wind takes three numbers within "
            + MAX_WIND_MPS2
            + " m/s^2 of zero, like 0.5,0,-0.25");
    require(wind.length == 0 || shape == null, "give --wind or --constant-wind, not both");
    EmulatedLab lab =
        new EmulatedLab(
            config, seed, brushless ? Airframe.BRUSHLESS : Airframe.BRUSHED, firmware(), mocapHz);
    if (shape != null) {
      lab.blow(shape);
    } else if (wind.length > 0) {
      lab.emulator().wind((timeS, x, y, z, out) -> System.arraycopy(wind, 0, out, 0, wind.length));
    }
    return lab.emulator();
  }

  private Firmware firmware() {
    for (Firmware firmware : Firmware.values()) {
      if (firmware.tag().equals(release)) {
        return firmware;
      }
    }
    String known =
        Arrays.stream(Firmware.values()).map(Firmware::tag).collect(Collectors.joining(", "));
    throw new BadInputException("--firmware '" + release + "' is not one of " + known);
  }

  private static void require(boolean condition, String fix) {
    if (!condition) {
      throw new BadInputException(fix);
    }
  }
}
