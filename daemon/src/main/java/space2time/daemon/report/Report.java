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
import java.util.zip.GZIPOutputStream;
import space2time.daemon.view.Page;
import space2time.daemon.view.SafeSetSlicer;
import space2time.daemon.view.Scene;
import space2time.filter.SafetyValues;
import space2time.filter.Site;
import space2time.filter.ValueFunction;
import space2time.filter.config.BadInputException;
import space2time.filter.site.Progress;
import space2time.flight.TickField;
import space2time.journal.JournalHeader;
import space2time.journal.JournalReader;
import space2time.journal.Variation;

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
    Site site = header.config().site();
    Rows rows = new Rows(ending.ticks());
    FlightDigest digest = new FlightDigest(rows, site.controlHz());
    journal.read(digest);
    try (SafetyValues values = journal.openValues(progress)) {
      ObjectNode scene =
          Scene.describe(
              site,
              header.method(),
              new SafeSetSlicer(site, header.method(), (ValueFunction) values));
      ObjectNode report = scene.putObject("report").put("rows", rows.count());
      List<byte[]> packed = new ArrayList<>();
      ArrayNode layout = report.putArray("columns");
      digest.columns.writeTo(layout, packed);
      if (!variation.isEmpty()) {
        Overlay overlay = new Overlay(journal, variation, rows, progress);
        overlay.columns.writeTo(layout, packed);
        report.put("overlay", overlay.caption());
      }
      report.put("ticks", gzip(packed));
      report.put("slices", gzip(digest.film.develop(header, values, progress)));
      digest.film.rows.forEach(
          report.put("sliceStride", digest.film.stride).putArray("sliceRows")::add);
      digest.episodes.writeTo(report.putArray("episodes"));
      ArrayNode histograms = report.putArray("histograms");
      List.of(digest.lateness, digest.poseAge, digest.telemetryAge)
          .forEach(latency -> latency.writeTo(histograms));
      listFacts(header, digest, rows, report.putObject("facts"));
      ArrayNode warnings = report.putArray("warnings");
      ending.warning().ifPresent(warnings::add);
      if (Math.max(digest.episodes.interventions(), digest.episodes.failsafes()) > Episodes.MOST) {
        warnings.add(
            "Only the first " + Episodes.MOST + " interventions and failsafes are listed.");
      }
      return new Report(Page.report(scene), ending);
    }
  }

  private static void listFacts(
      JournalHeader header, FlightDigest digest, Rows rows, ObjectNode facts) {
    facts.put("Started", header.startedAt().truncatedTo(ChronoUnit.SECONDS).toString());
    facts.put("Lasted", format("%.1f s", digest.last.get(TickField.TIME)));
    facts.put(
        "Ticks",
        rows.ticks() + (rows.stride() > 1 ? ", one in " + rows.stride() + " plotted" : ""));
    facts.put("Interventions", String.valueOf(digest.episodes.interventions()));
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
