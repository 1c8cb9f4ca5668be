package space2time.daemon.service;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import space2time.daemon.pipeline.FlightControl;
import space2time.daemon.pipeline.Hardware;
import space2time.daemon.pipeline.Pipeline;
import space2time.daemon.pipeline.PipelineHooks;
import space2time.daemon.proxy.Proxy;
import space2time.daemon.proxy.ProxyKeys;
import space2time.daemon.web.LivePage;
import space2time.filter.Method;
import space2time.filter.NetworkValue;
import space2time.filter.SafetyValues;
import space2time.filter.config.BadInputException;
import space2time.filter.site.Config;
import space2time.flight.Envelope;
import space2time.flight.Phase;
import space2time.flight.TickRecord;
import space2time.journal.Build;
import space2time.journal.JournalWriter;

/**
 * The life of {@code space2time run}: claim socket, journals and drones, warm up, serve until told
 * to end, land. It runs on the main thread, which does all the talking that the flight threads must
 * not.
 */
public final class Daemon {
  private static final Logger LOG = LoggerFactory.getLogger(Daemon.class);
  private static final long PAUSE_NS = 20_000_000;
  private static final long GARBAGE_LIMIT_BYTES = 64 << 20;

  /** Time for an emergency stop to reach the drone and the journal. */
  private static final long STOP_LIMIT_NS = 4_000_000_000L;

  /** A drone with its log and its newest tick. */
  private record Watched(FlightControl control, StatusLog log, TickRecord record) {}

  private final Config config;
  private final Method method;
  private final JournalWriter journal;
  private final FlightControl control;
  private final TickFeed feed;
  private final SystemdNotifier systemd;
  private final Metrics metrics;
  private final Health health;
  private final List<Watched> drones = new ArrayList<>();
  private final Runnable readFeed;

  private volatile boolean terminated;
  private long collectedHeapBytes;
  private boolean warnedOfGpu;
  private boolean warnedOfFeed;

  private Daemon(
      Config config,
      Method method,
      JournalWriter journal,
      FlightControl control,
      TickFeed feed,
      SystemdNotifier systemd) {
    this.config = config;
    this.method = method;
    this.journal = journal;
    this.control = control;
    this.feed = feed;
    this.systemd = systemd;
    metrics = new Metrics(control, journal);
    health = new Health(control, System::nanoTime);
    for (FlightControl drone : control.drones()) {
      drones.add(
          new Watched(
              drone, new StatusLog(drone, this::tellSystemd, System::nanoTime), new TickRecord()));
    }
    readFeed = feed.reader(this::take, metrics::setpointSent);
  }

  /**
   * Serves until SIGTERM, SIGINT or SIGHUP.
   *
   * @param openValues called once socket and journals are claimed, since it may take long
   * @param warmUp runs the control path before the first tick, so that it is loaded and compiled
   * @param observer hears of each tick and setpoint, on the flight threads
   * @return false if a drone did not land in time, and its motors were cut
   */
  public static boolean run(
      Config config,
      Method method,
      Supplier<SafetyValues> openValues,
      Consumer<SafetyValues> warmUp,
      Path journals,
      Path socketPath,
      PipelineHooks observer) {
    return run(config, method, openValues, warmUp, journals, socketPath, observer, Guest.NONE);
  }

  /** The same for a guest, which may end it sooner. */
  @SuppressWarnings("try") // Lock and claim are only held.
  public static boolean run(
      Config config,
      Method method,
      Supplier<SafetyValues> openValues,
      Consumer<SafetyValues> warmUp,
      Path journals,
      Path socketPath,
      PipelineHooks observer,
      Guest guest) {
    boolean emulated = guest.emulation().isPresent();
    try (SystemdNotifier systemd = new SystemdNotifier(System.getenv());
        ControlSocket socket = new ControlSocket(socketPath);
        DaemonLock lock =
            emulated
                ? null
                : new DaemonLock(
                    journals.resolve(".lock"), "the journals in " + journals, "--journal");
        DroneClaim claim = emulated ? null : claimDrones(config)) {
      NonBlockingOutput.replaceStandardError();
      systemd.status("warming up");
      LOG.info("space2time {} is warming up for {}", Build.id(), config.name());
      TickFeed feed = new TickFeed(new ThreadTuning(config), observer);
      try (SafetyValues values = openValues.get();
          JournalWriter journal = JournalWriter.realTime(journals, config, method, values)) {
        warmUp.accept(values);
        try (Pipeline pipeline =
            Pipeline.start(
                config,
                method,
                journal.values(),
                guest.emulation().map(Supplier::get).orElseGet(() -> Hardware.of(config)),
                journal.recorder(),
                feed)) {
          return new Daemon(config, method, journal, pipeline, feed, systemd)
              .serve(socket, values, guest);
        }
      }
    }
  }

  private static DroneClaim claimDrones(Config config) {
    try {
      return DroneClaim.of(config);
    } catch (DroneClaim.HeldException e) {
      throw new BadInputException(String.valueOf(e.getMessage()), e);
    }
  }

  private boolean serve(ControlSocket socket, SafetyValues values, Guest guest) {
    // Before anyone can ask for a take-off.
    Signals.onTermination(() -> terminated = true);
    Signals.refuseSuspension(
        () -> LOG.warn("Ctrl-Z is ignored, since a drone would fall. Ctrl-C lands and exits."));
    try (Proxy proxy = startProxy(socket);
        LivePage page =
            LivePage.start(
                config,
                method,
                values,
                control,
                Map.of("/metrics", metrics::scrape, "/health", health::reply))) {
      SwarmProtocol protocol =
          new SwarmProtocol(
              control, feed, config, status -> addFacts(status, page), System::nanoTime);
      socket.serve(client -> protocol.session(client::hasLine));
      LOG.info("Control socket: {}", socket.path());
      // More people can read the system's log than can use the socket, so the token stays out of
      // it.
      LOG.info(
          "Live page: {}",
          systemd.isUnderSystemd() ? "`space2time ctl status` gives its link" : page.url());
      collectGarbage();
      systemd.ready();
      while (!terminated && guest.attend(control, proxy)) {
        attend();
        if (isIdle() && heapBytes() > collectedHeapBytes + GARBAGE_LIMIT_BYTES) {
          collectGarbage();
        }
        warnOfGpuFallback(values);
      }
      protocol.beginShutdown();
      systemd.stopping();
      boolean landed = land();
      journal.latest().ifPresent(guest::journaled);
      return landed;
    }
  }

  private @Nullable Proxy startProxy(ControlSocket socket) {
    if (!config.get(ProxyKeys.ENABLED)) {
      return null;
    }
    try {
      Proxy proxy = Proxy.start(config, control, socket.path());
      metrics.countProxyDrops(proxy::droppedPackets);
      LOG.info("cflib proxy: {}", String.join(", ", proxy.uris()));
      return proxy;
    } catch (IOException e) {
      throw new BadInputException(String.valueOf(e.getMessage()), e);
    }
  }

  private ObjectNode addFacts(ObjectNode status, LivePage page) {
    return status
        .put("hover_thrust", Envelope.of(config).hoverThrust())
        .put("control_hz", config.controlHz())
        .put("site", config.name())
        .put("method", method.label())
        .put("backend", journal.values().backend().label())
        .put("journal", journal.latest().map(path -> path.toAbsolutePath().toString()).orElse(null))
        .put("page", page.url())
        .put("build", Build.id())
        .put("protocol", Protocol.VERSION);
  }

  /** On the ground, so that what the start and the live page left brings on no pause in flight. */
  private void collectGarbage() {
    System.gc();
    collectedHeapBytes = heapBytes();
  }

  private static long heapBytes() {
    return Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory();
  }

  private void warnOfGpuFallback(SafetyValues values) {
    String reason =
        values instanceof NetworkValue network ? network.evaluator().fallbackReason() : null;
    if (reason != null && !warnedOfGpu) {
      warnedOfGpu = true;
      LOG.warn("The CPU has taken over from the GPU until the next start: {}", reason);
    }
  }

  private void take(TickRecord tick) {
    metrics.tick(tick);
    // Idle ticks may have queued up, and are explained by what the drivers say now.
    Watched drone = drones.get(tick.drone());
    boolean idle = tick.phase() == Phase.IDLE && drone.record().phase() == Phase.IDLE;
    drone.log().tick(idle ? drone.record() : tick);
  }

  private void tellSystemd(String news) {
    systemd.status(
        drones.size() == 1 ? news : Status.overall(control.drones()).path("summary").asText());
  }

  private boolean isIdle() {
    return drones.stream().allMatch(drone -> drone.record().phase() == Phase.IDLE);
  }

  private List<Watched> inTheAir() {
    return drones.stream().filter(drone -> drone.record().phase().powered()).toList();
  }

  /** One round of the main thread's chores. */
  private void attend() {
    LockSupport.parkNanos(PAUSE_NS);
    long ticks = 0;
    for (Watched drone : drones) {
      ticks = drone.control().latest(drone.record());
    }
    systemd.feedWatchdog(System.nanoTime(), ticks);
    health.observe(ticks);
    try {
      readFeed.run();
    } catch (RuntimeException e) {
      // To end this thread would close the pipeline under a flying drone.
      if (!warnedOfFeed) {
        warnedOfFeed = true;
        LOG.error("Metrics and status may be wrong from here on. Please report this.", e);
      }
    }
  }

  /** Waits until idle, not just down: only then is the journal whole and the firmware at rest. */
  private boolean land() {
    double timeoutS = config.get(ServiceKeys.LANDING_TIMEOUT_S);
    long deadlineNs = System.nanoTime() + (long) (timeoutS * 1e9);
    if (!inTheAir().isEmpty()) {
      LOG.info("Landing before the exit. `space2time ctl stop` cuts the motors.");
    }
    // The request is repeated, because the live page can still ask for a take-off.
    for (attend(); !isIdle() && System.nanoTime() - deadlineNs < 0; attend()) {
      drones.stream()
          .filter(drone -> Operator.takesGoals(drone.record().phase()))
          .forEach(drone -> drone.control().land());
    }
    List<Watched> late = inTheAir();
    for (Watched drone : late) {
      LOG.error(
          "{}Not down after {} = {}, so the motors are cut.",
          StatusLog.prefix(drone.control()),
          ServiceKeys.LANDING_TIMEOUT_S.name(),
          timeoutS);
      drone.control().stop();
    }
    deadlineNs = System.nanoTime() + STOP_LIMIT_NS;
    while (!isIdle() && System.nanoTime() - deadlineNs < 0) {
      attend();
    }
    return late.isEmpty();
  }
}
