package space2time.daemon.service;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.jna.LastErrorException;
import com.sun.jna.NativeLong;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Speaks sd_notify: one datagram per message to the socket that {@code NOTIFY_SOCKET} names. Does
 * nothing outside systemd, and never blocks. Owned by the daemon's main thread.
 */
final class SystemdNotifier implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(SystemdNotifier.class);
  private static final int FEEDS_PER_TIMEOUT = 4;

  private final @Nullable Libc libc;
  private final int socket;
  private final byte[] address;
  private final long feedPeriodNs;
  private long fedAtNs;
  private long ticksWhenFed;
  private boolean warned;

  SystemdNotifier(Map<String, String> environment) {
    String name = environment.getOrDefault("NOTIFY_SOCKET", "");
    libc = name.isEmpty() ? null : Libc.load();
    socket = libc == null ? -1 : libc.socket(Libc.AF_UNIX, Libc.SOCK_DGRAM, 0);
    address = Libc.unixAddress(name);
    feedPeriodNs = watchdogTimeoutNs(environment) / FEEDS_PER_TIMEOUT;
  }

  /** Zero if there is no watchdog, or if it is meant for another process. */
  private static long watchdogTimeoutNs(Map<String, String> environment) {
    String self = Long.toString(ProcessHandle.current().pid());
    String micros = environment.getOrDefault("WATCHDOG_USEC", "");
    boolean ours = environment.getOrDefault("WATCHDOG_PID", self).equals(self);
    return ours && micros.matches("[0-9]{1,15}") ? Long.parseLong(micros) * 1000 : 0;
  }

  boolean isUnderSystemd() {
    return libc != null;
  }

  void ready() {
    send("READY=1");
  }

  void stopping() {
    send("STOPPING=1");
  }

  /** Sets the line that {@code systemctl status} shows. */
  void status(String line) {
    send("STATUS=" + line);
  }

  /** Feeds the watchdog when that is due, but only if the control loop has ticked since. */
  void feedWatchdog(long nowNs, long ticks) {
    boolean due = ticksWhenFed == 0 || nowNs - fedAtNs >= feedPeriodNs;
    if (feedPeriodNs > 0 && due && ticks > ticksWhenFed) {
      fedAtNs = nowNs;
      ticksWhenFed = ticks;
      send("WATCHDOG=1");
    }
  }

  private void send(String message) {
    if (libc == null) {
      return;
    }
    byte[] bytes = message.getBytes(UTF_8);
    try {
      libc.sendto(
          socket, bytes, new NativeLong(bytes.length), Libc.MSG_DONTWAIT, address, address.length);
    } catch (LastErrorException e) {
      if (!warned) {
        warned = true;
        LOG.warn("Cannot reach systemd at NOTIFY_SOCKET: {}", e.getMessage());
      }
    }
  }

  @Override
  public void close() {
    if (libc != null) {
      libc.close(socket);
    }
  }
}
