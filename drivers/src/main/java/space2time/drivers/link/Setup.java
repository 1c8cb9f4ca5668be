package space2time.drivers.link;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/**
 * The conversations that prepare a drone. {@link #connect} changes nothing that affects a flight,
 * so it may be repeated in the air; {@link #configure} and {@link #resetKalman} follow a boot.
 */
final class Setup {
  private static final int OLDEST_PROTOCOL = 5;
  private static final int BLOCK_EXISTS = 17;
  private static final String DOWNLOADING = "downloading the drone's tables";

  /** At the firmware's 0.0045, a late mocap attitude overrides the gyro. Crazyswarm2 uses 0.05. */
  private static final String QUATERNION_DEVIATION = "locSrv.extQuatStdDev";

  private record Setting(String name, int value, boolean required) {}

  /** Whoever flew the drone last may have changed these, and with them what a setpoint means. */
  private static final List<Setting> SETTINGS =
      List.of(
          new Setting("stabilizer.estimator", 2, true),
          new Setting("stabilizer.controller", 1, true),
          new Setting("flightmode.stabModeRoll", 1, true),
          new Setting("flightmode.stabModePitch", 1, true),
          new Setting("flightmode.stabModeYaw", 0, true),
          new Setting("flightmode.althold", 0, false),
          new Setting("flightmode.poshold", 0, false),
          new Setting("flightmode.posSet", 0, false),
          new Setting("flightmode.yawMode", 2, false));

  private interface TocHandler {
    void accept(Toc toc) throws UnsupportedFirmwareException;
  }

  private final Requests requests;
  private final Telemetry telemetry;
  private final TocCache cache;
  private final Relay relay;
  private Toc parameters = new Toc(List.of());
  private volatile int protocol;
  private volatile String download = "";

  Setup(Requests requests, Telemetry telemetry, TocCache cache, Relay relay) {
    this.relay = relay;
    this.requests = requests;
    this.telemetry = telemetry;
    this.cache = cache;
  }

  /** The drone's CRTP version, or 0 before it has answered. Any thread may ask. */
  int protocol() {
    return protocol;
  }

  /**
   * How far a drone that answers has come with its tables, or an empty string. Any thread may ask.
   */
  String download() {
    return download;
  }

  /** Reads the version and both tables of contents, then replaces all log blocks with ours. */
  void connect() {
    download = "";
    requests.addConfirmed(
        Crtp::protocolVersion,
        1,
        reply -> {
          if (reply.limit() < 3) {
            return false;
          }
          protocol = reply.get(2) & 0xFF;
          if (protocol < OLDEST_PROTOCOL) {
            throw new UnsupportedFirmwareException("it speaks protocol " + protocol);
          }
          fetchToc(
              Crtp.PARAM_TOC,
              toc -> {
                parameters = toc;
                fetchToc(Crtp.LOG_TOC, this::startLogging);
              });
          return true;
        });
  }

  /** Reads the parameters that setpoints depend on, and corrects those that differ. */
  void configure() throws UnsupportedFirmwareException {
    for (Setting setting : SETTINGS) {
      if (setting.required() || parameters.find(setting.name()) != null) {
        Toc.Entry entry = parameters.require(setting.name());
        requests.add(
            out -> Crtp.paramRead(out, entry.id()),
            2,
            reply -> {
              if (reply.limit() != 5 || reply.get(3) != 0 || reply.get(4) != setting.value()) {
                write(setting.name(), setting.value());
              }
              return true;
            });
      }
    }
  }

  /** Restarts the drone's Kalman filter at the pose that mocap sees. */
  void resetKalman(PoseSender pose) throws UnsupportedFirmwareException {
    if (parameters.find(QUATERNION_DEVIATION) != null) {
      write(QUATERNION_DEVIATION, 0.05);
    }
    write("kalman.initialX", pose.position(0));
    write("kalman.initialY", pose.position(1));
    write("kalman.initialZ", pose.position(2));
    write("kalman.initialYaw", pose.yawRad());
    Toc.Entry reset = parameters.require("kalman.resetEstimation");
    // The firmware clears this one itself, possibly before it answers.
    requests.add(out -> Crtp.paramWrite(out, reset, 1), 2, reply -> true);
  }

  private void write(String name, double value) throws UnsupportedFirmwareException {
    Toc.Entry entry = parameters.require(name);
    ByteBuffer expected = Crtp.buffer();
    Crtp.paramWrite(expected, entry, value);
    requests.add(out -> Crtp.paramWrite(out, entry, value), expected.limit() - 1, reply -> true);
  }

  /** The reply to the info request is {@code | header | 03 | u16 count | u32 checksum |}. */
  private void fetchToc(int route, TocHandler then) {
    download = DOWNLOADING + "; wait";
    requests.addConfirmed(
        out -> Crtp.tocInfo(out, route),
        1,
        reply -> {
          if (reply.limit() < 8) {
            return false;
          }
          int count = reply.getShort(2) & 0xFFFF;
          String table = route == Crtp.LOG_TOC ? "log" : "param";
          String key = table + "-" + Integer.toHexString(reply.getInt(4)) + "-" + count + ".v2.toc";
          Toc cached = cache.find(key, count);
          if (cached == null) {
            fetchItems(route, key, count, new ArrayList<>(), then);
          } else {
            then.accept(cached);
          }
          return true;
        });
  }

  private void fetchItems(int route, String key, int count, List<Toc.Entry> done, TocHandler then)
      throws UnsupportedFirmwareException {
    download =
        DOWNLOADING
            + " ("
            + (route == Crtp.LOG_TOC ? "log variable " : "parameter ")
            + done.size()
            + " of "
            + count
            + "), which is done once for each firmware; wait";
    if (done.size() == count) {
      then.accept(cache.store(key, done));
      return;
    }
    requests.addConfirmed(
        out -> Crtp.tocItem(out, route, done.size()),
        3,
        reply -> {
          Toc.Entry entry = Toc.Entry.decode(reply);
          if (entry != null) {
            done.add(entry);
            fetchItems(route, key, count, done, then);
          }
          return entry != null;
        });
  }

  private void startLogging(Toc variables) throws UnsupportedFirmwareException {
    List<Telemetry.Block> blocks = telemetry.blocks(variables);
    requests.add(
        Crtp::logReset,
        1,
        reply -> {
          // Replies and log data share one queue, so all that follows is from the new blocks.
          telemetry.start();
          relay.onConnection(parameters, variables);
          return true;
        });
    for (Telemetry.Block block : blocks) {
      requests.add(out -> Crtp.logCreate(out, block.id(), block.variables()), 2, Setup::accepted);
      requests.add(out -> Crtp.logStart(out, block.id(), block.periodMs()), 2, Setup::accepted);
    }
  }

  /** A repeated create, whose first reply was lost, finds the block there already. */
  private static boolean accepted(ByteBuffer reply) {
    return reply.limit() == 4 && (reply.get(3) == 0 || reply.get(3) == BLOCK_EXISTS);
  }
}
