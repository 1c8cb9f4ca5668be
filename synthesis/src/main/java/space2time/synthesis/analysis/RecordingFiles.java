package space2time.synthesis.analysis;

import java.nio.file.Path;
import java.util.List;
import space2time.filter.config.BadInputException;
import space2time.filter.config.TextFiles;

/** Tells from its content what kind of recording a file is, and reads it. */
public final class RecordingFiles {
  private static final int MAX_BYTES = 512 << 20;

  private RecordingFiles() {}

  /** Reads a table of poses, an export of Motive, Vicon or Qualisys, or a Crazyflie's uSD log. */
  public static Recording read(Path file, ReadOptions options) {
    byte[] content = TextFiles.readBytes(file, MAX_BYTES);
    Take take;
    if (UsdLog.isLog(content)) {
      UsdLog log = new UsdLog(file, content);
      take = new FlightTable(log, options).read();
      if (log.isDamaged()) {
        take.notes.add(
            "The log is cut off or fails its checksum, as after a loss of power. It was read as far as it goes.");
      }
    } else {
      take = readText(file, new CsvReader(file, TextFiles.decode(content, file)), options);
    }
    return take.toRecording().checked(file);
  }

  private static Take readText(Path file, CsvReader csv, ReadOptions options) {
    if (options.columns().isEmpty()) {
      if (csv.findHeader(MotiveCsv::isHeader)) {
        return new MotiveCsv(csv, options).read();
      }
      if (csv.findHeader(ViconCsv::isHeader)) {
        return ViconCsv.read(csv, options);
      }
      if (csv.findHeader(QualisysTsv::isFirstRow)) {
        return QualisysTsv.read(csv, options);
      }
    }
    if (csv.findHeader(cells -> FlightTable.isHeader(cells, options))) {
      return new FlightTable(csv, options).read();
    }
    if (!csv.findNumbers()) {
      throw new BadInputException(
          file
              + ": no header row with the columns t, px, py and pz. Give a table of poses, an export of"
              + " Motive, Vicon or Qualisys, a uSD log or a journal's directory");
    }
    List<String> headings =
        csv.preamble().stream()
            .filter(row -> row.size() >= csv.header().size() && !row.get(0).startsWith("#"))
            .reduce((above, below) -> below)
            .orElse(List.of());
    if (!options.columns().isEmpty()) {
      csv.skipToNumbers(headings);
      return new FlightTable(csv, options).read();
    }
    if (!headings.isEmpty() || csv.header().size() != FlightTable.TUM.size()) {
      throw csv.reject(
          "no header row with the columns t, px, py and pz. Say which they are, by name or number, as in"
              + " --columns t=1,px=2,py=3,pz=4"
              + (headings.isEmpty() ? "" : ". The file has " + CsvReader.quoted(headings)));
    }
    csv.skipToNumbers(FlightTable.TUM);
    Take take = new FlightTable(csv, options).read();
    take.notes.add(
        "The file has no header, and is read as TUM's " + String.join(" ", FlightTable.TUM) + ".");
    return take;
  }
}
