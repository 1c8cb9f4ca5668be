package space2time.drivers.link;

import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import space2time.drivers.radio.RadioUri;

/**
 * The share of a Crazyradio's time that its drones need. A drone speaks only in acks, so it needs
 * as many exchanges as it has packets to send or to receive, whichever is more. The times come from
 * the packets' lengths and Bitcraze's documentation, and have not been measured.
 */
final class RadioBudget {
  /** The rest is for retries, requests and catching up. The last digit absorbs rounding. */
  private static final double USABLE = 0.6001;

  private static final double USB_S = 0.4e-3;
  private static final double CONTROL_TRANSFER_S = 1e-3;

  /** A full packet and its ack, with the radio's two start-ups, by the rate's code. */
  private static final double[] AIR_S = {2.9e-3, 0.9e-3, 0.6e-3};

  private static final int TRIES = 4;
  private static final double STATUS_HZ = 20;

  private final List<RadioUri> all;
  private final LinkSettings settings;
  private final double controlHz;

  /** {@code all} are the radio addresses of a site, on any dongle. */
  RadioBudget(List<RadioUri> all, LinkSettings settings, double controlHz) {
    this.all = all;
    this.settings = settings;
    this.controlHz = controlHz;
  }

  static long failedExchangeNs(RadioUri uri) {
    return Math.round(1e9 * (USB_S + TRIES * AIR_S[uri.rateCode()]));
  }

  List<RadioUri> on(String dongle) {
    return all.stream().filter(uri -> uri.dongle().equals(dongle)).toList();
  }

  /** A broadcast names a drone by its address's last byte, which must be its own on the channel. */
  boolean packs(RadioUri uri) {
    return all.stream()
            .filter(
                other ->
                    other.channel() == uri.channel()
                        && (byte) other.address() == (byte) uri.address())
            .count()
        == 1;
  }

  /** Why a dongle, with inline mode or without, cannot serve its drones; empty if it can. */
  String overload(String dongle, boolean inline) {
    List<RadioUri> drones = on(dongle);
    double load = load(drones, inline);
    if (drones.size() < 2 || load <= USABLE) {
      return "";
    }
    int fit = drones.size() - 1;
    while (fit > 1 && load(drones.subList(0, fit), inline) > USABLE) {
      fit--;
    }
    return String.format(
        Locale.ROOT,
        "the %d drones on Crazyradio %s would need %.0f%% of its time, and its packet budget is %.0f%%: keep at most %d on it and give the others another dongle and channel, or lengthen drone.imu_period_ms%s",
        drones.size(),
        dongle,
        100 * load,
        100 * USABLE,
        fit,
        inline ? "" : "; a Crazyradio 2.0 with firmware 5.1 or later serves more");
  }

  private double load(List<RadioUri> drones, boolean inline) {
    long channels = drones.stream().map(RadioUri::channel).distinct().count();
    long rates = drones.stream().map(RadioUri::rateCode).distinct().count();
    double switchS =
        inline ? 0 : CONTROL_TRANSFER_S * (1 + Math.min(1, channels - 1) + Math.min(1, rates - 1));
    double downHz = (settings.onboardPose() ? 2 : 1) * 1000.0 / settings.imuPeriodMs() + STATUS_HZ;
    Set<Integer> halfFull = new HashSet<>();
    double load = 0;
    for (RadioUri uri : drones) {
      double exchangeS = USB_S + AIR_S[uri.rateCode()];
      boolean packed = inline && packs(uri) && !settings.onboardPose();
      load +=
          (exchangeS + switchS)
              * Math.max(downHz, controlHz + (packed ? 0 : settings.poseRateHz()));
      // Two poses share a broadcast, if their drones share a channel and a rate.
      int band = AIR_S.length * uri.channel() + uri.rateCode();
      if (packed && !halfFull.remove(band)) {
        halfFull.add(band);
        load += exchangeS * settings.poseRateHz();
      }
    }
    return load;
  }
}
