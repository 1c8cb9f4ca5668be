package space2time.journal;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.URISyntaxException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import space2time.cli.Invocation;
import space2time.flight.EventType;
import space2time.flight.Failsafe;
import space2time.flight.FlightEvent;
import space2time.flight.Phase;
import space2time.flight.TickField;
import space2time.flight.TickRecord;

/**
 * Every release must open these journals, so they are never made again. Each is an emulated
 * take-off on a tiny network, stopped after a second. Later flight logic may decide differently.
 */
class SampleJournalTest {
  private final Path sample = Path.of(getClass().getResource("format-1.cq4").toURI());

  SampleJournalTest() throws URISyntaxException {}

  @Test
  void formatOneReadsAsItWasWritten() {
    JournalReader journal = JournalReader.open(sample);
    assertThat(journal.header().format()).isOne();
    assertThat(journal.header().config().site().controlHz()).isEqualTo(25);
    assertThat(JournalSummary.of(journal).failsafes()).containsExactly(Failsafe.EMERGENCY_STOP);
    List<Double> read = new ArrayList<>();
    JournalReader.Ending ending =
        journal.read(
            new JournalReader.Visitor() {
              @Override
              public void event(FlightEvent event) {
                if (event.type() == EventType.GOTO) {
                  read.addAll(List.of(event.value(0), event.value(1)));
                }
              }

              @Override
              public void tick(TickRecord record) {
                if (record.phase() == Phase.TAKEOFF) {
                  read.add(record.get(TickField.MOTOR_THRUST));
                }
              }
            });
    assertThat(ending).isEqualTo(new JournalReader.Ending(87, 0, true, null));
    assertThat(read).startsWith(-0.5, 1.25, 24_211.0).endsWith(33_523.0);
  }

  @Test
  void eachCommandOpensFormatOne(@TempDir Path directory) {
    assertThat(Invocation.of("replay", sample, "--json").json().get("ticks").asInt()).isEqualTo(87);
    assertThat(Invocation.of("export", sample, "-o", directory.resolve("a.mcap")).exit()).isZero();
    assertThat(Invocation.of("report", sample, "-o", directory.resolve("a.html")).exit()).isZero();
  }
}
