package space2time.daemon.service;

import com.sun.jna.LastErrorException;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.NetworkInterface;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import space2time.daemon.pipeline.HardwareKeys;
import space2time.drivers.io.UdpDatagrams;
import space2time.drivers.link.CrazyflieLink;
import space2time.drivers.radio.RadioUri;
import space2time.filter.site.Config;

/**
 * One process's claim on drones, for the whole machine. A drone has one set of log blocks and one
 * queue of replies, so a second program that talks to it takes them from the first.
 *
 * <p>A claim is a name in Linux's abstract socket namespace. That needs no file, so it works across
 * users and from inside the service's sandbox, and the kernel lifts it however the process ends. It
 * does not reach other network namespaces or other machines.
 */
public final class DroneClaim implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(DroneClaim.class);
  private static final String PREFIX = "@space2time/";
  private static final String HOLDER = "/pid=";
  private static final int MAX_HOST_CHARS = 64;

  /** A drone also answers on this many channels to each side of its own. */
  private static final int NEIGHBOURING_CHANNELS = 2;

  /** Another process holds a drone. */
  public static final class HeldException extends RuntimeException {
    private static final long serialVersionUID = 1;

    private HeldException(String uri, String holder) {
      super(
          ("the drone at %s is held by %s, and was left alone. If that is the daemon,"
                  + " `space2time ctl status` shows its checks; otherwise end it first.")
              .formatted(uri, holder));
    }
  }

  private final List<Runnable> releases = new ArrayList<>();

  private DroneClaim() {}

  /**
   * Claims all of these drones, or none.
   *
   * @throws HeldException if one of them is claimed already
   * @throws IllegalArgumentException if an address is malformed
   */
  public static DroneClaim of(List<String> uris) {
    DroneClaim claim = new DroneClaim();
    try {
      uris.forEach(claim::add);
    } catch (LastErrorException | LinkageError e) {
      LOG.warn("Cannot tell whether another program holds the drone: {}", e.toString());
    } catch (RuntimeException e) {
      claim.close();
      throw e;
    }
    return claim;
  }

  /** Claims a site's drones. */
  public static DroneClaim of(Config config) {
    return of(HardwareKeys.droneUris(config));
  }

  /** Which radio addresses would reach a drone that is claimed now. */
  public static Predicate<RadioUri> heldRadios() {
    List<String> names = names();
    return uri ->
        IntStream.rangeClosed(-NEIGHBOURING_CHANNELS, NEIGHBOURING_CHANNELS)
            .anyMatch(step -> names.contains(radioName(uri.channel() + step, uri.address())));
  }

  private void add(String uri) {
    String name = name(uri);
    Libc libc = Libc.load();
    if (!bind(libc, name)) {
      throw new HeldException(uri, holder(name));
    }
    bind(libc, name + HOLDER + ProcessHandle.current().pid());
  }

  private boolean bind(Libc libc, String name) {
    int socket = libc.socket(Libc.AF_UNIX, Libc.SOCK_DGRAM | Libc.SOCK_CLOEXEC, 0);
    releases.add(() -> libc.close(socket));
    byte[] address = Libc.unixAddress(name);
    try {
      libc.bind(socket, address, address.length);
      return true;
    } catch (LastErrorException e) {
      if (e.getErrorCode() != Libc.EADDRINUSE) {
        throw e;
      }
      return false;
    }
  }

  /** The same for every way to write one drone's address, and through whichever dongle. */
  private static String name(String uri) {
    if (uri.strip().toLowerCase(Locale.ROOT).startsWith("radio:")) {
      RadioUri radio = RadioUri.parse(uri);
      return radioName(radio.channel(), radio.address());
    }
    InetSocketAddress address = CrazyflieLink.udpAddress(uri);
    return PREFIX + "udp/" + host(address.getHostString()) + "/" + address.getPort();
  }

  private static String radioName(int channel, long address) {
    return PREFIX + "radio/" + channel + "/" + Long.toHexString(address);
  }

  private static String host(String name) {
    try {
      InetAddress address = UdpDatagrams.ipv4(name);
      boolean own =
          address.isAnyLocalAddress() || NetworkInterface.getByInetAddress(address) != null;
      return own ? "local" : address.getHostAddress();
    } catch (IOException e) {
      return name.substring(0, Math.min(name.length(), MAX_HOST_CHARS)).toLowerCase(Locale.ROOT);
    }
  }

  private static String holder(String name) {
    String start = name + HOLDER;
    return names().stream()
        .filter(other -> other.matches(Pattern.quote(start) + "[0-9]+"))
        .map(other -> "process " + other.substring(start.length()))
        .findFirst()
        .orElse("another process");
  }

  /** The claims of all processes, from the kernel's list of sockets. */
  private static List<String> names() {
    try (Stream<String> lines =
        Files.lines(Path.of("/proc/net/unix"), StandardCharsets.ISO_8859_1)) {
      return lines
          .filter(line -> line.contains(PREFIX))
          .map(line -> line.substring(line.indexOf(PREFIX)))
          .toList();
    } catch (IOException e) {
      LOG.warn("Cannot list the drones that other programs hold: {}", e.toString());
      return List.of();
    }
  }

  @Override
  public void close() {
    releases.forEach(Runnable::run);
    releases.clear();
  }
}
