package space2time.daemon.service;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import java.util.UUID;
import org.junit.jupiter.api.Test;

class SystemdNotifierTest {
  private static final long SECOND_NS = 1_000_000_000;

  private final String name = "@space2time-test-" + UUID.randomUUID();

  @Test
  void feedsTheWatchdogOnlyWhileTheControlLoopTicks() {
    try (NotifySocket socket = new NotifySocket(name);
        SystemdNotifier notifier =
            new SystemdNotifier(Map.of("NOTIFY_SOCKET", name, "WATCHDOG_USEC", "4000000"))) {
      notifier.feedWatchdog(0, 1);
      notifier.feedWatchdog(SECOND_NS / 2, 25);
      notifier.feedWatchdog(SECOND_NS, 50);
      assertThat(socket.messages()).containsExactly("WATCHDOG=1", "WATCHDOG=1");
      notifier.feedWatchdog(9 * SECOND_NS, 50);
      assertThat(socket.messages()).hasSize(2);
      notifier.feedWatchdog(9 * SECOND_NS, 51);
      assertThat(socket.messages()).hasSize(3);
    }
  }

  @Test
  void leavesAnotherProcessesWatchdogAlone() {
    String other = Long.toString(ProcessHandle.current().pid() + 1);
    try (NotifySocket socket = new NotifySocket(name);
        SystemdNotifier notifier =
            new SystemdNotifier(
                Map.of("NOTIFY_SOCKET", name, "WATCHDOG_USEC", "1", "WATCHDOG_PID", other))) {
      notifier.feedWatchdog(SECOND_NS, 50);
      notifier.ready();
      assertThat(socket.messages()).containsExactly("READY=1");
    }
  }
}
