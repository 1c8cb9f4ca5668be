package space2time.daemon.script;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import org.agrona.CloseHelper;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import space2time.daemon.pipeline.FlightControl;
import space2time.daemon.pipeline.Hardware;
import space2time.daemon.pipeline.HardwareKeys;
import space2time.daemon.pipeline.PipelineHooks;
import space2time.daemon.proxy.Proxy;
import space2time.daemon.proxy.ProxyKeys;
import space2time.daemon.service.Guest;
import space2time.drivers.io.Deadline;
import space2time.drivers.radio.LibUsbDongle;
import space2time.filter.site.Config;
import space2time.flight.Check;
import space2time.flight.Failsafe;
import space2time.flight.Phase;
import space2time.flight.TickField;
import space2time.flight.TickRecord;

/**
 * The daemon's guest under {@code space2time fly}: it waits for the drones, runs the command, and
 * keeps count of the flights until the command has ended and the drones are down.
 */
public final class ScriptRun implements Guest, PipelineHooks, AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(ScriptRun.class);

  /** A script that only reads logs needs no mocap, so failing checks hold it up only this long. */
  private static final long CHECKS_NS = 5_000_000_000L;

  private static final long ANSWER_NS = 10_000_000_000L;

  /** A drone that is met for the first time must send its tables of contents. */
  private static final long CONNECTION_NS = 90_000_000_000L;

  /**
   * How it went.
   *
   * @param exitCode the command's; 1 if it was never started
   * @param landed whether every drone is down, and none had its motors cut in flight
   * @param interventions ticks on which the filter changed a command
   * @param journal the newest journal that was written
   */
  public record Outcome(
      int exitCode,
      boolean landed,
      long takeoffs,
      long interventions,
      List<Failsafe> failsafes,
      List<Check> refusals,
      long droppedPackets,
      @Nullable String journal) {}

  private final Config config;
  private final List<String> command;
  private final boolean outputToError;
  private final @Nullable Supplier<Hardware> emulation;
  private final TickRecord record = new TickRecord();
  private final Deadline answer = new Deadline();
  private final Deadline connection = new Deadline();
  private final Deadline checks = new Deadline();
  private @Nullable DongleHold hold;
  private @Nullable ScriptProcess process;
  private @Nullable Proxy served;
  private @Nullable String journal;
  private boolean begun;

  // The control thread writes these, and they are read once it has ended.
  private final TickRecord[] previous;
  private final TickRecord flags = new TickRecord();
  private long takeoffs;
  private long interventions;
  private boolean fell;

  /**
   * Prepares a run, and refuses a command that does not exist.
   *
   * @param emulation makes the emulated drones; null for the site's own
   */
  public ScriptRun(
      Config config,
      List<String> command,
      boolean outputToError,
      @Nullable Supplier<Hardware> emulation) {
    ScriptProcess.check(command.get(0));
    this.config = config;
    this.command = List.copyOf(command);
    this.outputToError = outputToError;
    this.emulation = emulation;
    previous = new TickRecord[config.drones().size()];
    Arrays.setAll(previous, drone -> new TickRecord());
  }

  /** A site with the proxy on: at free ports, unless the site names one. */
  public static Config withProxy(Config site) {
    List<String> overrides = new ArrayList<>(List.of(ProxyKeys.ENABLED.name() + "=true"));
    if (!site.settings().isSet(ProxyKeys.PORT)) {
      overrides.add(ProxyKeys.PORT.name() + "=0");
    }
    return site.with(overrides);
  }

  @Override
  public Optional<Supplier<Hardware>> emulation() {
    return Optional.ofNullable(emulation);
  }

  @Override
  public boolean attend(FlightControl control, @Nullable Proxy proxy) {
    if (process != null) {
      return process.isAlive();
    }
    long nowNs = System.nanoTime();
    if (!begun) {
      begun = true;
      answer.set(nowNs, ANSWER_NS);
      connection.set(nowNs, CONNECTION_NS);
    }
    boolean ready = true;
    for (FlightControl drone : control.drones()) {
      drone.latest(record);
      ready &= record.get(TickField.FAILED_CHECKS) == 0;
      if (drone.relay().connections() == 0) {
        checks.set(nowNs, CHECKS_NS);
        if (connection.hasPassed(nowNs)
            || (answer.hasPassed(nowNs) && record.has(TickField.FAILED_CHECKS, Check.RADIO))) {
          LOG.error(
              "The command was not started. {}{}",
              config.isSwarm() ? drone.name() + ": " : "",
              drone.hardware().drone());
          return false;
        }
      }
    }
    return !(ready || checks.hasPassed(nowNs)) || start(Objects.requireNonNull(proxy));
  }

  @Override
  public void journaled(Path newest) {
    journal = newest.toAbsolutePath().toString();
  }

  @Override
  public void ticked(TickRecord tick) {
    TickRecord before = previous[tick.drone()];
    boolean wasUp = before.phase().powered();
    takeoffs += tick.phase().powered() && !wasUp ? 1 : 0;
    fell |= wasUp && tick.phase() == Phase.STOPPED;
    interventions +=
        (long) Math.max(0, tick.get(TickField.INTERVENTIONS) - before.get(TickField.INTERVENTIONS));
    gather(tick, TickField.FAILSAFES);
    gather(tick, TickField.REFUSED);
    before.copyFrom(tick);
  }

  /** Ends the command if it still runs. Call it after the daemon has ended. */
  public Outcome finish() throws InterruptedException {
    return new Outcome(
        process == null ? 1 : process.finish(),
        !fell && Arrays.stream(previous).noneMatch(tick -> tick.phase().powered()),
        takeoffs,
        interventions,
        flags.failsafes(),
        flags.refusals(),
        served == null ? 0 : served.droppedPackets(),
        journal);
  }

  @Override
  public void close() {
    CloseHelper.closeAll(process, hold);
  }

  private boolean start(Proxy proxy) {
    served = proxy;
    hold = new DongleHold(LibUsbDongle::new);
    try {
      process =
          new ScriptProcess(
              command,
              proxy.uris(),
              HardwareKeys.droneUris(config),
              emulation != null || !config.isSwarm(),
              outputToError);
    } catch (IOException e) {
      LOG.error("The command was not started: {}", e.getMessage());
    }
    return process != null;
  }

  private void gather(TickRecord tick, TickField field) {
    flags.set(field, (double) ((long) flags.get(field) | (long) tick.get(field)));
  }
}
