package space2time.journal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import net.openhft.chronicle.queue.ExcerptTailer;
import net.openhft.chronicle.queue.impl.single.SingleChronicleQueue;
import net.openhft.chronicle.queue.impl.single.SingleChronicleQueueBuilder;
import org.agrona.concurrent.UnsafeBuffer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import space2time.filter.ConstraintValue;
import space2time.filter.Method;
import space2time.filter.config.BadInputException;
import space2time.filter.site.Config;
import space2time.flight.EventType;
import space2time.flight.FlightEvent;
import space2time.flight.TickField;
import space2time.flight.TickRecord;

class JournalTest {
  @TempDir Path root;

  /** Reads a {@link MadeUpFlight}, and checks that what arrives is an unbroken beginning of it. */
  private static JournalReader.Ending readChecked(Path journal) {
    return JournalReader.open(journal)
        .read(
            new JournalReader.Visitor() {
              private int next;

              @Override
              public void event(FlightEvent event) {
                assertThat(event.timeNs()).isEqualTo(next * 20_000_000L);
                assertThat(event.value(1)).isEqualTo(event.type() == EventType.POSE ? next : 0);
              }

              @Override
              public void tick(TickRecord record) {
                assertThat(record.get(TickField.X)).isEqualTo(next++);
              }
            });
  }

  private List<String> names() {
    return new JournalDirectory(root)
        .journals().stream()
            .map(path -> path.getFileName().toString().replaceAll("_[-0-9T]+Z", ""))
            .toList();
  }

  @Test
  void readsBackAFlightLongerThanTheRingWithItsConfig() {
    Path journal =
        new MadeUpFlight().write(root, 20_000, "site.name=hall \"7\"", "filter.history=3");
    assertThat(readChecked(root)).isEqualTo(new JournalReader.Ending(20_000, 0, true, null));
    JournalHeader header = JournalReader.open(journal).header();
    assertThat(header.site()).isEqualTo("hall \"7\"");
    assertThat(header.config().site().history()).isEqualTo(3);
  }

  @Test
  void chroniclesOwnTailerReadsTheSameRecords() {
    Path journal = new MadeUpFlight().write(root, 2000);
    int excerpts = 0;
    try (SingleChronicleQueue queue = SingleChronicleQueueBuilder.binary(journal).build();
        ExcerptTailer tailer = queue.createTailer()) {
      while (tailer.readBytes(bytes -> bytes.readSkip(bytes.readRemaining()))) {
        excerpts++;
      }
    }
    assertThat(excerpts).isEqualTo(1 + 3 * 2000 + 1);
  }

  @Test
  void damageIsReportedAtItsPlaceAndWhatPrecedesItIsKept() throws IOException {
    Path file = JournalDirectory.resolve(new MadeUpFlight().write(root, 200));
    byte[] intact = Files.readAllBytes(file);
    List<Integer> starts = new ArrayList<>();
    try (RecordScanner scanner = new RecordScanner(file)) {
      while (scanner.next()) {
        starts.add((int) scanner.position());
      }
    }
    Random random = new Random(1);
    for (int trial = 0; trial < 150; trial++) {
      int record = 1 + random.nextInt(3 * 200);
      byte[] bytes = intact.clone();
      bytes[starts.get(record) + random.nextInt(40)] ^= (byte) (1 << random.nextInt(8));
      JournalReader.Ending ending = readChecked(Files.write(file, bytes));
      assertThat(ending.truncated()).isTrue();
      assertThat(ending.ticks()).isEqualTo((record - 1) / 3);
      assertThat(ending.damage()).contains(file.toString()).contains(", byte ");

      byte[] cut = Arrays.copyOf(intact, starts.get(record) + random.nextInt(40));
      assertThat(readChecked(Files.write(file, cut)))
          .isEqualTo(new JournalReader.Ending((record - 1) / 3, 0, false, null));
    }
  }

  @Test
  void mangledFilesNeverYieldAWrongRecord() throws IOException {
    Path file = JournalDirectory.resolve(new MadeUpFlight().write(root, 50));
    byte[] intact = Files.readAllBytes(file);
    Random random = new Random(2);
    int refused = 0;
    for (int trial = 0; trial < 200; trial++) {
      byte[] bytes = intact.clone();
      int from = random.nextInt(bytes.length);
      for (int i = from; i < Math.min(bytes.length, from + 600); i++) {
        bytes[i] = (byte) (trial % 2 * random.nextInt());
      }
      try {
        JournalReader.Ending ending = readChecked(Files.write(file, bytes));
        assertThat(ending.truncated() || ending.ticks() == 50).isTrue();
      } catch (BadInputException e) {
        assertThat(e).hasMessageContaining(file.toString()).hasMessageContaining("header");
        refused++;
      }
    }
    assertThat(refused).isBetween(1, 199);
  }

  @Test
  void aLaterFormatIsRefusedWithTheFix() throws IOException {
    byte[] header = ByteBuffer.allocate(4).order(ByteOrder.LITTLE_ENDIAN).putInt(3).array();
    new QueueFile(root, 0, new UnsafeBuffer(header)).close();
    assertThatThrownBy(() -> JournalReader.open(root))
        .hasMessageContaining("format 3")
        .hasMessageContaining("Upgrade");
  }

  @Test
  void aKeyThatHasBeenRetiredDoesNotMakeAJournalUnreadable() throws IOException {
    Config config = MadeUpFlight.config("filter.history=3");
    ObjectNode header =
        JournalHeader.describe(
            config, Method.NONE, new ConstraintValue(config.site().problem()), 0);
    header.put("config", "filter.retired = 1\n" + header.get("config").asText());
    new QueueFile(root, 0, new UnsafeBuffer(JournalHeader.encode(header, Instant.EPOCH))).close();
    assertThat(JournalReader.open(root).header().config().site().history()).isEqualTo(3);
  }

  @Test
  void aDirectoryStandsForItsNewestFlightAndKeepsEverythingByDefault() {
    new MadeUpFlight().write(root, 5);
    new MadeUpFlight().write(root, 7);
    new MadeUpFlight().with(TickField.MOTOR_THRUST, 0).write(root, 9);
    assertThat(names()).containsExactly("000001", "000002", "000003_unflown");
    assertThat(readChecked(root).ticks()).isEqualTo(7);
  }

  @Test
  void retentionCountsFlightsAndSparesWhatAUserRenamedOrAdded() throws IOException {
    String keep = "journal.keep_flights=2";
    Files.move(new MadeUpFlight().write(root, 5, keep), root.resolve("for-the-talk"));
    Path notes = Files.writeString(new MadeUpFlight().write(root, 5, keep).resolve("notes"), "!");
    new MadeUpFlight().write(root, 5, keep);
    new MadeUpFlight().with(TickField.MOTOR_THRUST, 0).write(root, 5, keep);
    assertThat(names()).containsExactly("for-the-talk", "000001", "000002", "000003_unflown");
    new MadeUpFlight().write(root, 5, keep);
    assertThat(names()).containsExactly("for-the-talk", "000002", "000003_unflown", "000004");
    assertThat(notes).hasContent("!");
  }

  @Test
  void tooLittleSpaceRefusesTakeOffAndWritesNothing() throws IOException {
    try (JournalWriter writer = MadeUpFlight.writer(root, "journal.min_free_mb=1e12")) {
      assertThat(writer.recorder().ready()).isFalse();
      writer.recorder().begin();
      new MadeUpFlight().tick(writer.recorder(), 0);
      writer.recorder().end();
    }
    try (Stream<Path> entries = Files.list(root)) {
      assertThat(entries).isEmpty();
    }
    assertThatThrownBy(() -> JournalReader.open(root)).hasMessageContaining("holds no journal");
  }
}
