package space2time.cli;

import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import space2time.daemon.service.DroneClaim;
import space2time.drivers.radio.LibUsbDongle;
import space2time.drivers.radio.RadioUri;
import space2time.drivers.radio.UsbDongle;
import space2time.filter.config.BadInputException;

/** {@code space2time probe}. */
@Command(
    name = "probe",
    description = {
      "Shows what a mocap server or a drone sends, one line per frame and as it was sent.",
      "It never arms a drone, and leaves alone one that a daemon holds.",
      "Exits with 1, and says why, if nothing arrives."
    },
    footer = {
      "",
      "Addresses:",
      "  natnet://HOST[:1510]            OptiTrack, unicast",
      "  natnet+multicast://HOST[:1510]  OptiTrack, multicast",
      "  vrpn://HOST[:3883]              Vicon, and any other VRPN server",
      "  qualisys://HOST[:22223]         Qualisys",
      "  radio://0                       scans for drones with the first Crazyradio",
      "  radio://0/80/2M/E7E7E7E7E7      a drone's IMU, battery and state",
      "  udp://HOST[:19850]              the same from an emulated drone",
      "",
      "Example:",
      "  space2time probe natnet://127.0.0.1:1510 --frames 3"
    })
final class ProbeCommand implements Callable<Integer> {
  private static final Pattern SCAN = Pattern.compile("radio://(\\w+)/?");
  private static final double LONGEST_TIMEOUT_S = 3600;

  @Parameters(paramLabel = "URI", description = "The server or drone; see below.")
  String uri;

  @Option(
      names = "--frames",
      paramLabel = "N",
      description = "Stops after this many frames; 0 goes on until Ctrl-C. Default: 10.")
  long frames = 10;

  @Option(
      names = "--timeout",
      paramLabel = "SECONDS",
      description = "Gives up after this long without a frame. Default: 5.")
  double timeoutS = 5;

  @Option(
      names = "--address",
      paramLabel = "HEX",
      description = "The radio address that a scan looks for. Default: E7E7E7E7E7.")
  String address = "E7E7E7E7E7";

  @Option(names = "--json", description = "Prints each frame as one JSON object.")
  boolean json;

  /** Where radio addresses lead. */
  Supplier<UsbDongle> dongles = LibUsbDongle::new;

  @Override
  @SuppressWarnings("try") // The claim is only held.
  public Integer call() {
    if (frames < 0) {
      throw new BadInputException("--frames is " + frames + "; give a count, or 0 for no limit");
    }
    if (!(timeoutS > 0 && timeoutS <= LONGEST_TIMEOUT_S)) {
      throw new BadInputException(
          "--timeout is " + timeoutS + "; give seconds, above 0 and up to 3600");
    }
    Output output = new Output();
    output.json = json;
    String plain = uri.strip().toLowerCase(Locale.ROOT);
    Matcher scan = SCAN.matcher(plain);
    boolean drone = plain.startsWith("radio:") || plain.startsWith("udp:");
    try (DroneClaim claim = DroneClaim.of(drone && !scan.matches() ? List.of(uri) : List.of())) {
      if (scan.matches()) {
        String selector = scan.group(1).toUpperCase(Locale.ROOT);
        return DroneProbe.scan(dongles.get(), selector, RadioUri.parseAddress(address), output);
      }
      Probe probe =
          drone
              ? new DroneProbe(uri, dongles, output, frames)
              : new MocapProbe(uri, output, frames);
      return probe.run(Math.round(timeoutS * 1e9));
    } catch (DroneClaim.HeldException e) {
      System.err.println("space2time: " + e.getMessage());
      return 1;
    } catch (IllegalArgumentException e) {
      throw new BadInputException(e.getMessage() + ". See `space2time probe --help`.");
    }
  }
}
