package space2time.drivers.link;

import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import space2time.drivers.radio.RadioUri;
import space2time.drivers.radio.UsbDongle;

/**
 * The links to a site's drones, in groups that each need one thread: a group for each Crazyradio,
 * whose transfers block, and one for all links over UDP. Call a group's {@code doWork} in place of
 * its links' own.
 */
public final class Links implements AutoCloseable {
  /** Links that one thread runs. */
  public interface Group {
    /** As {@link CrazyflieLink#doWork}. */
    int doWork(long nowNs);

    /** As {@link CrazyflieLink#restNs}. */
    long restNs(long nowNs);
  }

  private final List<CrazyflieLink> links = new ArrayList<>();
  private final List<Group> groups = new ArrayList<>();
  private final List<Integer> groupOf = new ArrayList<>();

  private Links() {}

  /**
   * Opens a link for each URI, with the listener of the same index. It contacts nothing yet.
   *
   * @param controlHz how often each drone gets a setpoint
   * @param dongles makes the dongle for an index or a serial number
   * @throws IllegalArgumentException if a URI is malformed, or a dongle has too many drones
   */
  public static Links open(
      List<String> uris,
      LinkSettings settings,
      double controlHz,
      List<? extends LinkListener> listeners,
      Function<String, UsbDongle> dongles) {
    RadioBudget budget =
        new RadioBudget(
            uris.stream().filter(Links::isRadio).map(RadioUri::parse).toList(),
            settings,
            controlHz);
    List<String> carriers =
        uris.stream().map(uri -> isRadio(uri) ? RadioUri.parse(uri).dongle() : "").toList();
    List<String> distinct = carriers.stream().distinct().toList();
    Map<String, Dongle> byName = new HashMap<>();
    for (String name : distinct) {
      String overload = budget.overload(name, true);
      if (!overload.isEmpty()) {
        throw new IllegalArgumentException(overload);
      } else if (!name.isEmpty()) {
        byName.put(
            name,
            new Dongle(
                dongles.apply(name), budget.on(name).size() > 1, budget.overload(name, false)));
      }
    }
    Links all = new Links();
    for (int i = 0; i < uris.size(); i++) {
      String uri = uris.get(i);
      Dongle dongle = byName.get(carriers.get(i));
      all.groupOf.add(distinct.indexOf(carriers.get(i)));
      all.links.add(
          dongle == null
              ? CrazyflieLink.open(uri, settings, listeners.get(i))
              : new CrazyflieLink(
                  counts -> new RadioTransport(RadioUri.parse(uri), dongle, counts),
                  settings,
                  listeners.get(i)));
    }
    for (String name : distinct) {
      List<CrazyflieLink> own = all.linksOf(all.groups.size());
      List<RadioUri> addresses = budget.on(name);
      Dongle dongle = byName.get(name);
      if (dongle == null || own.size() == 1) {
        all.groups.add(new InTurn(own));
      } else {
        List<SharedRadio.Member> members =
            IntStream.range(0, own.size())
                .mapToObj(
                    i ->
                        new SharedRadio.Member(
                            addresses.get(i), own.get(i), budget.packs(addresses.get(i))))
                .toList();
        all.groups.add(new SharedRadio(dongle, members, controlHz, settings.poseRateHz()));
      }
    }
    return all;
  }

  /**
   * A text that is equal for two URIs of the same drone, however they are spelt and whichever
   * dongle they name.
   *
   * @throws IllegalArgumentException if the URI is malformed
   */
  public static String identity(String uri) {
    if (isRadio(uri)) {
      RadioUri parsed = RadioUri.parse(uri);
      return new RadioUri("0", parsed.channel(), parsed.rateCode(), parsed.address(), 0).toString();
    }
    InetSocketAddress address = CrazyflieLink.udpAddress(uri);
    String host = address.getHostString().toLowerCase(Locale.ROOT);
    return (host.equals("localhost") ? "127.0.0.1" : host) + ":" + address.getPort();
  }

  public static boolean isRadio(String uri) {
    return uri.strip().toLowerCase(Locale.ROOT).startsWith("radio:");
  }

  public CrazyflieLink link(int drone) {
    return links.get(drone);
  }

  public List<Group> groups() {
    return List.copyOf(groups);
  }

  /** The index of the group that runs a drone's link. */
  public int groupOf(int drone) {
    return groupOf.get(drone);
  }

  /** Releases one group's dongle or sockets. Called by its thread, or after that has ended. */
  public void close(int group) {
    linksOf(group).forEach(CrazyflieLink::close);
  }

  @Override
  public void close() {
    links.forEach(CrazyflieLink::close);
  }

  private List<CrazyflieLink> linksOf(int group) {
    return IntStream.range(0, links.size())
        .filter(i -> groupOf(i) == group)
        .mapToObj(links::get)
        .toList();
  }

  /** Links that do not get in each other's way. */
  private static final class InTurn implements Group {
    private final CrazyflieLink[] links;

    InTurn(List<CrazyflieLink> links) {
      this.links = links.toArray(CrazyflieLink[]::new);
    }

    @Override
    public int doWork(long nowNs) {
      int work = 0;
      for (CrazyflieLink link : links) {
        work += link.doWork(nowNs);
      }
      return work;
    }

    @Override
    public long restNs(long nowNs) {
      long restNs = Long.MAX_VALUE;
      for (CrazyflieLink link : links) {
        restNs = Math.min(restNs, link.restNs(nowNs));
      }
      return restNs;
    }
  }
}
