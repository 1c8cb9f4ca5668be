package space2time.synthesis.analysis;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import space2time.filter.config.BadInputException;
import space2time.filter.config.TextFiles;

/** A table's rows, one at a time, whichever delimiter and decimal mark it was saved with. */
final class CsvReader {
  static final int MAX_BYTES = 512 << 20;

  /** A header is looked for in this many lines, below any titles and comments. */
  private static final int HEADER_LINES = 100;

  private static final String DELIMITERS = ",;\t| ";
  private static final Set<String> BLANKS =
      Set.of("", "nan", "na", "n/a", "#n/a", "null", "none", "-");
  private static final Pattern NUMBER =
      Pattern.compile("[-+]?(\\d++\\.?\\d*+|\\.\\d++)(e[-+]?\\d++)?");

  /** A spreadsheet's errors, such as #DIV/0! and #N/A, start no comment. */
  private static final Pattern COMMENT = Pattern.compile("#(?![A-Z/0]+[!?]|N/A)");

  /** Says whether a row of lower-case cells is the one that names the columns. */
  interface HeaderTest {
    boolean matches(List<String> names);
  }

  private final Path file;
  private final String text;
  private final List<String> cells = new ArrayList<>();
  private final List<List<String>> preamble = new ArrayList<>();
  private List<String> header = List.of();
  private char delimiter;
  private int offset;
  private int line;
  private int nextLine;
  private int unitsLine;
  private boolean unclosedQuote;

  CsvReader(Path file) {
    this.file = file;
    text = TextFiles.read(file, MAX_BYTES);
  }

  /** Tries each delimiter from the top, and stops after the first row that passes the test. */
  boolean findHeader(HeaderTest test) {
    for (int i = 0; i < DELIMITERS.length(); i++) {
      delimiter = DELIMITERS.charAt(i);
      offset = 0;
      nextLine = 1;
      preamble.clear();
      while (nextLine <= HEADER_LINES && offset < text.length()) {
        split();
        header = cells.stream().map(cell -> cell.toLowerCase(Locale.ROOT)).toList();
        if (test.matches(header)) {
          unitsLine = nextLine;
          return true;
        }
        preamble.add(List.copyOf(cells));
      }
    }
    return false;
  }

  /** The columns' names, in lower case. */
  List<String> header() {
    return header;
  }

  /** The rows above the header. */
  List<List<String>> preamble() {
    return preamble;
  }

  /** Moves to the next row that is not empty, a comment, the units or the header again. */
  boolean next() {
    while (offset < text.length()) {
      split();
      if (unclosedQuote) {
        throw reject("a quote is never closed; close or remove it");
      }
      int used = cells.size();
      while (used > 0 && cells.get(used - 1).isEmpty()) {
        used--;
      }
      if (used == 0
          || COMMENT.matcher(cells.get(0)).lookingAt()
          || givesUnits()
          || repeatsHeader()) {
        continue;
      }
      if (used > header.size()) {
        throw reject(
            used
                + " cells under "
                + header.size()
                + " headings; if numbers have decimal commas, save with semicolons");
      }
      return true;
    }
    return false;
  }

  /** A cell of the present row; NaN if it is blank, or the column is -1. */
  double number(int column) {
    String cell = column < 0 || column >= cells.size() ? "" : cells.get(column);
    String plain = cell.toLowerCase(Locale.ROOT).replace(',', '.').replace('\u2212', '-');
    if (BLANKS.contains(plain)) {
      return Double.NaN;
    }
    double value = NUMBER.matcher(plain).matches() ? Double.parseDouble(plain) : Double.NaN;
    if (Double.isFinite(value)) {
      return value;
    }
    if (offset > text.length() && column == cells.size() - 1) {
      // The logger was cut off in the middle of this number.
      return Double.NaN;
    }
    throw reject(
        "'"
            + printable(cell)
            + "' in column "
            + (column + 1)
            + " ("
            + printable(header.get(column))
            + ") is not a number; correct it, or leave the cell empty");
  }

  /** The cells of some columns, each times a scale; NaN where one is blank. */
  double[] numbers(int[] columns, double scale) {
    double[] numbers = new double[columns.length];
    for (int i = 0; i < numbers.length; i++) {
      numbers[i] = number(columns[i]) * scale;
    }
    return numbers;
  }

  /** An error at the present row. */
  BadInputException reject(String causeAndFix) {
    return new BadInputException(file + ":" + line + ": " + causeAndFix);
  }

  /** A user's text, short and harmless enough for a message. */
  static String printable(String cell) {
    return (cell.length() > 40 ? cell.substring(0, 40) + "..." : cell).replaceAll("\\p{C}", "?");
  }

  private boolean givesUnits() {
    return line == unitsLine && cells.stream().noneMatch(cell -> NUMBER.matcher(cell).lookingAt());
  }

  private boolean repeatsHeader() {
    return cells.size() > 1
        && !cells.get(1).isEmpty()
        && cells.get(1).equalsIgnoreCase(header.get(1));
  }

  /** Reads one row into {@code cells}. A quote counts only at a cell's start. */
  private void split() {
    cells.clear();
    line = nextLine;
    StringBuilder cell = new StringBuilder();
    boolean quoted = false;
    while (offset < text.length() && (quoted || text.charAt(offset) != '\n')) {
      char c = text.charAt(offset++);
      nextLine += c == '\n' ? 1 : 0;
      if (c == '"' && quoted && text.startsWith("\"", offset)) {
        cell.append(text.charAt(offset++));
      } else if (c == '"' && (quoted || cell.toString().isBlank())) {
        quoted = !quoted;
      } else if (c == delimiter && !quoted) {
        endCell(cell);
      } else {
        cell.append(Character.isSpaceChar(c) || c == '\u200B' ? ' ' : c);
      }
    }
    endCell(cell);
    unclosedQuote = quoted;
    offset++;
    nextLine++;
  }

  private void endCell(StringBuilder cell) {
    if (delimiter != ' ' || !cell.isEmpty()) {
      cells.add(cell.toString().strip());
    }
    cell.setLength(0);
  }
}
