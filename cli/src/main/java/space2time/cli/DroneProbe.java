package space2time.cli;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import space2time.daemon.service.DroneClaim;
import space2time.drivers.link.CrazyflieLink;
import space2time.drivers.link.LinkListener;
import space2time.drivers.link.LinkSettings;
import space2time.drivers.link.LinkState;
import space2time.drivers.link.SupervisorBits;
import space2time.drivers.radio.Crazyradio;
import space2time.drivers.radio.DongleException;
import space2time.drivers.radio.RadioUri;
import space2time.drivers.radio.UsbDongle;

/** Prints a drone's telemetry, a frame for each report on its battery, or scans for drones. */
final class DroneProbe extends Probe implements LinkListener {
  private static final LinkSettings OBSERVE = new LinkSettings(10, 50, null, true);

  /** A real drone's tables of contents take about a thousand round trips. */
  private static final long LONGEST_SETUP_NS = 30_000_000_000L;

  private final CrazyflieLink link;
  private final long startNs = System.nanoTime();
  private double[] imu = {};
  private long uptimeMs;
  private long frame;

  DroneProbe(String uri, Supplier<UsbDongle> dongles, Output output, long limit) {
    super(output, limit);
    link =
        uri.strip().toLowerCase(Locale.ROOT).startsWith("radio:")
            ? CrazyflieLink.overRadio(RadioUri.parse(uri), dongles.get(), OBSERVE, this)
            : CrazyflieLink.open(uri, OBSERVE, this);
  }

  /** Prints the drones that answer to an address, and returns the exit code. */
  static int scan(UsbDongle dongle, String selector, long address, Output output) {
    Predicate<RadioUri> held = DroneClaim.heldRadios();
    Set<Integer> spared = new TreeSet<>();
    List<RadioUri> found;
    try (Crazyradio radio = new Crazyradio(dongle)) {
      found =
          radio.scan(
              selector,
              address,
              uri -> {
                boolean spare = held.test(uri);
                if (spare) {
                  spared.add(uri.channel());
                }
                return spare;
              });
    } catch (DongleException e) {
      System.err.println("space2time: " + e.getMessage());
      return 1;
    }
    if (!spared.isEmpty()) {
      System.err.println(
          "space2time: channels "
              + spared
              + " were left out, since another process holds a drone there");
    }
    if (found.isEmpty()) {
      System.err.printf(
          "space2time: no drone answers to %010X on any channel that was tried: switch it on, or give its"
              + " --address; cfclient shows that over a USB cable%n",
          address);
      return 1;
    }
    ObjectNode json = Output.object();
    ArrayNode drones = json.putArray("drones");
    found.forEach(uri -> drones.add(uri.toString()));
    output.print(json, found.stream().map(RadioUri::toString).collect(Collectors.joining("\n")));
    return 0;
  }

  @Override
  public void onImu(
      long sampleNs,
      long firmwareMs,
      double ax,
      double ay,
      double az,
      double gx,
      double gy,
      double gz) {
    imu = new double[] {ax, ay, az, gx, gy, gz};
    uptimeMs = firmwareMs;
  }

  @Override
  public void onStatus(long sampleNs, double batteryV, int supervisorBits) {
    if (imu.length == 0) {
      return;
    }
    String supervisor = SupervisorBits.describe(supervisorBits);
    ObjectNode json = Output.object().put("frame", ++frame).put("uptime_ms", uptimeMs);
    json.putArray("accel_mps2").add(imu[0]).add(imu[1]).add(imu[2]);
    json.putArray("gyro_rad_s").add(imu[3]).add(imu[4]).add(imu[5]);
    json.put("battery_v", batteryV).put("supervisor", supervisor);
    print(
        json,
        String.format(
            Locale.ROOT,
            "frame %d  accel %6.2f %6.2f %6.2f m/s2  gyro %6.2f %6.2f %6.2f rad/s  %.2f V  %s",
            frame,
            imu[0],
            imu[1],
            imu[2],
            imu[3],
            imu[4],
            imu[5],
            batteryV,
            supervisor));
  }

  @Override
  int doWork(long nowNs) {
    return link.doWork(nowNs);
  }

  @Override
  boolean isPreparing() {
    return frame == 0
        && link.state() == LinkState.CONNECTING
        && link.protocolVersion() > 0
        && System.nanoTime() - startNs < LONGEST_SETUP_NS;
  }

  @Override
  String diagnosis() {
    return link.diagnosis();
  }

  @Override
  String summary() {
    return String.format(
        Locale.ROOT,
        "CRTP protocol %d; %d of %d packets unacknowledged",
        link.protocolVersion(),
        link.statistics().unacked(),
        link.statistics().exchanges());
  }

  @Override
  void close() {
    link.close();
  }
}
