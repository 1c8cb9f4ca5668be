package space2time.daemon.service;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.agrona.concurrent.CachedNanoClock;
import org.junit.jupiter.api.Test;
import space2time.flight.Failsafe;
import space2time.flight.Phase;
import space2time.flight.TickField;
import space2time.flight.TickRecord;

class StatusLogTest {
  private final List<String> lines = new ArrayList<>();
  private final CachedNanoClock clock = new CachedNanoClock();
  private final StatusLog log = new StatusLog(new NotingControl().proxy(), lines::add, clock);

  private void tick(Failsafe failsafe, boolean active) {
    TickRecord record = new TickRecord();
    record.set(TickField.PHASE, Phase.FLYING.ordinal());
    record.set(TickField.FAILSAFES, active ? 1 << failsafe.ordinal() : 0);
    clock.advance(20_000_000);
    log.tick(record);
  }

  @Test
  void aFlickeringFailsafeIsToldOnceASecondAndANewOneAtOnce() {
    for (int i = 0; i < 140; i++) {
      tick(Failsafe.CONTROLLER_LATE, i % 2 == 0);
    }
    assertThat(lines).hasSize(3);
    tick(Failsafe.LOW_BATTERY, true);
    assertThat(lines.get(3)).startsWith("flying; low_battery");
  }
}
