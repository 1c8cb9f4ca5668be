package space2time.journal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.time.Instant;
import java.util.HexFormat;
import java.util.function.Consumer;
import java.util.zip.GZIPInputStream;
import org.agrona.concurrent.UnsafeBuffer;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import space2time.cli.Invocation;
import space2time.flight.LogicVersion;
import space2time.flight.TickField;
import space2time.flight.TickRecord;

/**
 * The sample is a whole emulated flight of release 0.1.0+cf64fb1, with its network: take-off, a
 * goal behind a building, landing. Every release must open it, so it is never made again.
 */
class OtherLogicTest {
  private static final int TICKS = 803;

  /** The SHA-256 of the CSV that the same release exported. */
  private static final String CSV_SHA_256 =
      "f72167e2e8cb1226b46bac47d98f14f245784df891961c036fcaa8fbc5f06ab6";

  @TempDir Path scratch;
  private Path flights;
  private Path sample;

  @BeforeEach
  void unpack() throws IOException {
    flights = scratch.resolve("flights");
    sample = Files.createDirectories(flights.resolve("000001")).resolve("logic-1.cq4");
    try (InputStream in = new GZIPInputStream(getClass().getResourceAsStream("logic-1.cq4.gz"))) {
      Files.copy(in, sample);
    }
  }

  @Test
  void theFirstReleasesFlightOpensWholeInEachCommand() throws Exception {
    Invocation replay = Invocation.of("replay", flights, "--json");
    assertThat(replay.exit()).as("%s", replay).isZero();
    assertThat(replay.json().get("ticks").asInt()).isEqualTo(TICKS);
    assertThat(replay.json().get("truncated").asBoolean()).isFalse();
    assertThat(replay.json().get("flown_by_other_logic").asBoolean())
        .isEqualTo(LogicVersion.CURRENT != 1);

    JsonNode listed = Invocation.of("journals", flights, "--json").json().at("/journals/0");
    assertThat(listed.get("outcome").asText()).isEqualTo("landed");
    assertThat(listed.get("ticks").asInt()).isEqualTo(TICKS);

    Path csv = scratch.resolve("a.csv");
    assertThat(Invocation.of("export", flights, "-o", csv).exit()).isZero();
    byte[] digest = MessageDigest.getInstance("SHA-256").digest(Files.readAllBytes(csv));
    assertThat(HexFormat.of().formatHex(digest)).isEqualTo(CSV_SHA_256);
    assertThat(Invocation.of("export", flights, "-o", scratch.resolve("a.mcap")).exit()).isZero();

    Path page = scratch.resolve("a.html");
    assertThat(Invocation.of("report", flights, "-o", page).exit()).isZero();
    assertThat(page).content(UTF_8).contains("\"rows\":" + TICKS);

    assertThat(Invocation.of("analyze", flights, "--no-fit", "-o", csv).exit()).isZero();
    assertThat(Files.readAllLines(csv)).hasSize(1 + TICKS).last().asString().doesNotContain("NaN");
  }

  @Test
  void differencesFailOnlyUnderTheLogicThatFlew() throws IOException {
    Invocation same = Invocation.of("replay", withOtherMargin(LogicVersion.CURRENT), "--json");
    assertThat(same.json().get("flown_by_other_logic").asBoolean()).isFalse();
    assertThat(same.exit()).isOne();

    Invocation other = Invocation.of("replay", withOtherMargin(LogicVersion.CURRENT + 1));
    assertThat(other.out()).contains("flown by other logic", "The first is tick");
    assertThat(other.exit()).isZero();
  }

  @Test
  void whatAJournalLacksReadsAsUnknown() throws IOException {
    Path journal =
        withHeader(
            header -> {
              for (JsonNode field : header.get("tick_fields")) {
                if (field.get("name").asText().matches("x|verdict|failsafes")) {
                  ((ObjectNode) field).put("name", "retired_" + field.get("name").asText());
                }
              }
            });
    TickRecord last = new TickRecord();
    JournalReader.open(journal)
        .read(
            new JournalReader.Visitor() {
              @Override
              public void tick(TickRecord record) {
                last.copyFrom(record);
              }
            });
    assertThat(last.get(TickField.Z)).isBetween(-0.1, 0.1);
    for (TickField field : new TickField[] {TickField.X, TickField.VERDICT, TickField.FAILSAFES}) {
      assertThat(TickText.json(field, last).isNull()).as("%s", field).isTrue();
    }
    assertThat(last.failsafes()).isEmpty();
  }

  private Path withOtherMargin(int logicVersion) throws IOException {
    return withHeader(
        header -> {
          String config = header.get("config").asText();
          header.put("config", config.replace("adaptive.margin = 0.12", "adaptive.margin = 0.3"));
          header.put("logic_version", logicVersion);
        });
  }

  /** A copy of the sample whose header has been edited. */
  private Path withHeader(Consumer<ObjectNode> edit) throws IOException {
    Path copy = Files.createTempDirectory(scratch, "copy");
    try (RecordScanner scanner = new RecordScanner(sample)) {
      scanner.next();
      scanner.body().getInt();
      ObjectNode header =
          (ObjectNode) new ObjectMapper().readTree(UTF_8.decode(scanner.body()).toString());
      edit.accept(header);
      byte[] encoded = JournalHeader.encode(header, Instant.EPOCH);
      try (QueueFile file = new QueueFile(copy, 0, new UnsafeBuffer(encoded))) {
        while (scanner.next()) {
          ByteBuffer body = scanner.body();
          file.append(
              scanner.kind(), new UnsafeBuffer(body.array()), body.position(), body.remaining());
        }
      }
    }
    return copy;
  }
}
