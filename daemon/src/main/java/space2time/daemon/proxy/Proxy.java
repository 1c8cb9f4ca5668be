package space2time.daemon.proxy;

import java.io.IOException;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.agrona.CloseHelper;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import space2time.daemon.pipeline.FlightControl;
import space2time.daemon.pipeline.HardwareKeys;
import space2time.drivers.io.Deadline;
import space2time.drivers.link.Links;
import space2time.drivers.radio.RadioUri;
import space2time.filter.site.Config;
import space2time.filter.site.Drone;

/**
 * Serves each drone as a {@code udp://} Crazyflie on loopback, from one thread. That thread only
 * publishes events and queues packets, so nothing that a script does can hold up a setpoint.
 */
public final class Proxy implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Proxy.class);

  /** Log samples a second for one drone alone, and for all that share a Crazyradio. */
  private static final double ALONE_HZ = 400;

  private static final double SHARED_HZ = 120;
  private static final double LEAST_HZ = 12;

  /** The drone's packets do not wake the thread, so it looks this often. */
  private static final long AWAITING_MS = 1;

  private static final long CONNECTED_MS = 4;
  private static final long UNUSED_MS = 100;
  private static final long WATCH_PERIOD_NS = 250_000_000;

  @SuppressWarnings("UnnecessaryLambda") // One instance, so that a wait allocates nothing.
  private static final Consumer<SelectionKey> IGNORE = key -> {};

  private final List<ProxyPort> ports = new ArrayList<>();
  private final SocketOwners owners;
  private final Selector selector;
  private final Thread thread = new Thread(this::run, "cflib-proxy");
  private final Deadline nextWatch = new Deadline();
  private volatile boolean running = true;
  private boolean warned;

  private Proxy(Path controlSocket) throws IOException {
    owners = SocketOwners.ofSystem(controlSocket);
    selector = Selector.open();
    thread.setDaemon(true);
  }

  /**
   * Listens on the site's ports.
   *
   * @param controlSocket only those who may use it are obeyed
   */
  public static Proxy start(Config config, FlightControl control, Path controlSocket)
      throws IOException {
    Proxy proxy = new Proxy(controlSocket);
    try {
      for (int i = 0; i < control.drones().size(); i++) {
        proxy.serve(config, control.drones().get(i), i);
      }
    } catch (IOException e) {
      proxy.close();
      throw e;
    }
    proxy.thread.start();
    return proxy;
  }

  /** What to give cflib for each drone, in the site's order. */
  public List<String> uris() {
    return ports.stream().map(ProxyPort::uri).toList();
  }

  /** How many packets were malformed, too many, or from someone who may not command the drone. */
  public long droppedPackets() {
    return ports.stream().mapToLong(ProxyPort::dropped).sum();
  }

  /** Ends the scripts' sessions, which lands the drones that they fly. */
  @Override
  public void close() {
    running = false;
    selector.wakeup();
    try {
      thread.join();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    ports.forEach(ProxyPort::close);
    CloseHelper.quietClose(selector);
  }

  private void serve(Config config, FlightControl control, int index) throws IOException {
    int first = config.get(ProxyKeys.PORT);
    String name = config.isSwarm() ? control.name() + ": " : "";
    Consumer<String> log = sentence -> LOG.warn("cflib proxy: {}{}", name, sentence);
    boolean forwardsPoses = !HardwareKeys.isOnboard(config);
    double budgetHz = logBudgetHz(config.drones(), index);
    ProxyPort port =
        new ProxyPort(
            first == 0 ? 0 : first + index,
            owners,
            log,
            socket -> new VirtualDrone(control, forwardsPoses, budgetHz, socket, log));
    ports.add(port);
    port.socket().register(selector, SelectionKey.OP_READ);
  }

  private static double logBudgetHz(List<Drone> drones, int index) {
    String dongle = dongle(drones.get(index));
    long sharing = drones.stream().filter(drone -> dongle(drone).equals(dongle)).count();
    return dongle.isEmpty() || sharing == 1 ? ALONE_HZ : Math.max(LEAST_HZ, SHARED_HZ / sharing);
  }

  private static String dongle(Drone drone) {
    return Links.isRadio(drone.uri()) ? RadioUri.parse(drone.uri()).dongle() : "";
  }

  private void run() {
    while (running) {
      try {
        selector.select(IGNORE, cycle(System.nanoTime()));
      } catch (IOException | RuntimeException e) {
        // A drone that the script flies lands, as it would if the script had failed.
        if (!warned) {
          warned = true;
          LOG.error("The cflib proxy has failed, and ends its sessions. Please report this.", e);
        }
        ports.forEach(ProxyPort::dismiss);
        LockSupport.parkNanos(WATCH_PERIOD_NS);
      }
    }
    ports.forEach(ProxyPort::dismiss);
  }

  /** Returns how long the thread may sleep, in ms. */
  private long cycle(long nowNs) throws IOException {
    long restMs = UNUSED_MS;
    // The table is read first, so that a closed socket's last packets are handled before it goes.
    List<String> sockets = null;
    if (nextWatch.hasPassed(nowNs)) {
      nextWatch.set(nowNs, WATCH_PERIOD_NS);
      sockets = ports.stream().anyMatch(ProxyPort::hasScript) ? owners.read() : null;
    }
    for (int i = 0; i < ports.size(); i++) {
      ProxyPort port = ports.get(i);
      port.doWork(nowNs, sockets);
      restMs =
          Math.min(
              restMs,
              port.drone.isWaiting() ? AWAITING_MS : port.hasScript() ? CONNECTED_MS : UNUSED_MS);
    }
    return restMs;
  }
}
