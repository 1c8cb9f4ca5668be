package space2time.daemon.report;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.jspecify.annotations.Nullable;
import space2time.daemon.view.Page;
import space2time.daemon.view.SafeSetSlicer;
import space2time.daemon.view.Scene;
import space2time.filter.SafetyValues;
import space2time.filter.config.BadInputException;
import space2time.filter.site.Config;
import space2time.filter.site.Progress;
import space2time.flight.TickField;
import space2time.flight.TickRecord;
import space2time.journal.JournalHeader;
import space2time.journal.JournalReader;
import space2time.journal.Variation;
import space2time.journal.scene.PlacedFurniture;

/** A journal as one HTML page, and how the reading of that journal ended. */
public record Report(Page page, JournalReader.Ending ending) {
  /** Reads a journal. A variation that is not empty is replayed, and laid over the flight. */
  public static Report of(JournalReader journal, Variation variation, Progress progress) {
    JournalReader.Ending ending = journal.read(new JournalReader.Visitor() {});
    if (ending.ticks() == 0) {
      throw new BadInputException(
          journal.directory()
              + " holds no tick to show. "
              + ending.warning().orElse("Name another journal."));
    }
    JournalHeader header = journal.header();
    Config config = header.config();
    Rows rows = new Rows(ending.ticks(), config.drones().size());
    List<FlightDigest> digests = digest(journal, config, rows);
    List<Overlay> overlays =
        variation.isEmpty() ? List.of() : Overlay.replay(journal, variation, rows, progress);
    try (SafetyValues values = journal.openValues(progress)) {
      SafeSetSlicer slicer =
          SafeSetSlicer.of(
              config, header.method(), values, PlacedFurniture.routes(journal, values));
      ObjectNode scene = Scene.describe(config, header.method(), slicer);
      ObjectNode report =
          scene
              .putObject("report")
              .put("rows", rows.count())
              .put("sliceStride", digests.get(0).film.stride);
      ArrayNode drones = report.putArray("drones");
      for (int i = 0; i < digests.size(); i++) {
        ObjectNode drone = drones.addObject();
        describe(digests.get(i), overlays.isEmpty() ? null : overlays.get(i), drone);
        drone.put("slices", gzip(digests.get(i).film.develop(slicer, progress)));
        listFacts(header, digests.get(i), rows, drone.putObject("facts"));
      }
      ArrayNode warnings = report.putArray("warnings");
      ending.warning().ifPresent(warnings::add);
      if (digests.stream()
          .anyMatch(
              digest ->
                  Math.max(digest.episodes.ofInterventions(), digest.episodes.failsafes())
                      > Episodes.MOST)) {
        warnings.add("Only the first " + Episodes.MOST + " episodes of each kind are listed.");
      }
      return new Report(Page.report(scene), ending);
    }
  }

  private static List<FlightDigest> digest(JournalReader journal, Config config, Rows rows) {
    List<FlightDigest> digests =
        Stream.generate(() -> new FlightDigest(rows, config)).limit(rows.drones()).toList();
    journal.read(
        new JournalReader.Visitor() {
          @Override
          public void tick(TickRecord record) {
            digests.get(record.drone()).tick(record);
          }
        });
    digests.forEach(FlightDigest::fillUp);
    return digests;
  }

  private static void describe(FlightDigest digest, @Nullable Overlay overlay, ObjectNode drone) {
    List<byte[]> packed = new ArrayList<>();
    ArrayNode layout = drone.putArray("columns");
    digest.columns.writeTo(layout, packed);
    if (overlay != null) {
      overlay.columns.writeTo(layout, packed);
      drone.put("overlay", overlay.caption());
    }
    drone.put("ticks", gzip(packed));
    digest.film.rows.forEach(drone.putArray("sliceRows")::add);
    digest.episodes.writeTo(drone.putArray("episodes"));
    ArrayNode histograms = drone.putArray("histograms");
    List.of(digest.lateness, digest.poseAge, digest.telemetryAge)
        .forEach(latency -> latency.writeTo(histograms));
  }

  private static void listFacts(
      JournalHeader header, FlightDigest digest, Rows rows, ObjectNode facts) {
    facts.put("Started", header.startedAt().truncatedTo(ChronoUnit.SECONDS).toString());
    facts.put("Lasted", format("%.1f s", digest.last.get(TickField.TIME)));
    facts.put(
        "Ticks",
        rows.ticks() + (rows.stride() > 1 ? ", one in " + rows.stride() + " plotted" : ""));
    facts.put("Interventions", digest.interventions + " ticks");
    facts.put("Episodes of them", String.valueOf(digest.episodes.ofInterventions()));
    facts.put("Failsafes", String.valueOf(digest.episodes.failsafes()));
    facts.put("Least clearance", format("%.2f m", digest.clearance.getMin()));
    facts.put("Least value", format("%.2f", digest.value.getMin()));
    facts.put(
        "Wind samples over bound", format("%.0f", digest.last.get(TickField.BOUND_VIOLATIONS)));
    facts.put("Over rate", format("%.0f", digest.last.get(TickField.RATE_VIOLATIONS)));
    facts.put("Back end", header.backend());
    facts.put("Build", header.build());
  }

  private static String format(String pattern, double value) {
    return Double.isFinite(value) ? String.format(Locale.ROOT, pattern, value) : "–";
  }

  private static byte[] gzip(List<byte[]> parts) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(bytes)) {
      for (byte[] part : parts) {
        out.write(part);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }
}
