package space2time.synthesis.analysis;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import space2time.filter.config.BadInputException;

/** A table's rows, one at a time, whichever delimiter and decimal mark it was saved with. */
final class CsvReader implements Table {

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
  private List<String> units = List.of();
  private boolean firstRowHasBlanks;
  private boolean unclosedQuote;

  CsvReader(Path file, String text) {
    this.file = file;
    this.text = text;
  }

  /** Tries each delimiter from the top, and stops after the first row that passes the test. */
  boolean findHeader(HeaderTest test) {
    for (int i = 0; i < DELIMITERS.length(); i++) {
      rewind(DELIMITERS.charAt(i));
      while (nextLine <= HEADER_LINES && offset < text.length()) {
        split();
        boolean marked = delimiter == ' ' && cell(cells, 0).matches("[#%]");
        header = lowerCase(cells.subList(marked ? 1 : 0, cells.size()));
        if (test.matches(header)) {
          readUnits();
          return true;
        }
        preamble.add(List.copyOf(cells));
      }
    }
    return false;
  }

  /** Tries each delimiter for a table without a known header; see {@link #skipToNumbers}. */
  boolean findNumbers() {
    for (int i = 0; i < DELIMITERS.length(); i++) {
      delimiter = DELIMITERS.charAt(i);
      if (skipToNumbers(List.of())) {
        return true;
      }
    }
    return false;
  }

  /** Stops before the first row of numbers. Columns that get no name here go by their numbers. */
  boolean skipToNumbers(List<String> names) {
    rewind(delimiter);
    while (nextLine <= HEADER_LINES && offset < text.length()) {
      int start = offset;
      split();
      List<String> used = cells.subList(0, usedCells());
      if (used.size() > 3
          && isNumber(used.get(0))
          && used.stream()
              .allMatch(cell -> isNumber(cell) || BLANKS.contains(cell.toLowerCase(Locale.ROOT)))) {
        header =
            lowerCase(
                IntStream.range(0, Math.max(names.size(), used.size()))
                    .mapToObj(i -> i < names.size() ? names.get(i) : String.valueOf(i + 1))
                    .toList());
        firstRowHasBlanks = used.contains("");
        offset = start;
        nextLine = line;
        return true;
      }
      preamble.add(List.copyOf(cells));
    }
    return false;
  }

  /** Whether the row that {@link #skipToNumbers} found has an empty cell between its numbers. */
  boolean firstRowHasBlanks() {
    return firstRowHasBlanks;
  }

  /** Whether the present row holds one word, as above a file's next section. */
  boolean isTitle() {
    return usedCells() == 1 && !isNumber(cells.get(0));
  }

  @Override
  public List<String> header() {
    return header;
  }

  @Override
  public List<String> units() {
    return units;
  }

  /** The rows above the header. */
  List<List<String>> preamble() {
    return preamble;
  }

  /** Moves to the next row that is not empty, a comment or the header again. */
  @Override
  public boolean next() {
    while (offset < text.length()) {
      split();
      if (unclosedQuote) {
        throw reject("a quote is never closed; close or remove it");
      }
      int used = usedCells();
      if (used == 0 || COMMENT.matcher(cells.get(0)).lookingAt() || repeatsHeader()) {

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

  @Override
  public double number(int column) {
    String cell = cell(cells, column);
    double value = parse(cell);
    if (!Double.isNaN(value) || BLANKS.contains(cell.toLowerCase(Locale.ROOT))) {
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

  @Override
  public BadInputException reject(String causeAndFix) {
    return new BadInputException(file + ":" + line + ": " + causeAndFix);
  }

  /** A user's text, short and harmless enough for a message. */
  static String printable(String cell) {
    return (cell.length() > 40 ? cell.substring(0, 40) + "..." : cell).replaceAll("\\p{C}", "?");
  }

  /** Some of a user's names, for a message. */
  static String quoted(List<String> names) {
    return names.stream()
            .limit(30)
            .map(name -> "'" + printable(name) + "'")
            .collect(Collectors.joining(", "))
        + (names.size() > 30 ? " and more" : "");
  }

  /** A row's cell; empty if there is none. */
  static String cell(List<String> row, int column) {
    return column >= 0 && column < row.size() ? row.get(column) : "";
  }

  /** A finite number with either decimal mark, or NaN. */
  static double parse(String cell) {
    String plain = cell.toLowerCase(Locale.ROOT).replace(',', '.').replace('\u2212', '-');
    double value = NUMBER.matcher(plain).matches() ? Double.parseDouble(plain) : Double.NaN;
    return Double.isFinite(value) ? value : Double.NaN;
  }

  static boolean isNumber(String cell) {
    return !Double.isNaN(parse(cell));
  }

  private static List<String> lowerCase(List<String> row) {
    return row.stream().map(cell -> cell.toLowerCase(Locale.ROOT)).toList();
  }

  private void rewind(char newDelimiter) {
    delimiter = newDelimiter;
    offset = 0;
    nextLine = 1;
    preamble.clear();
    units = List.of();
  }

  /** Takes the first filled row below the header as units, if it holds no number. */
  private void readUnits() {
    int headerLine = line;
    int start = offset;
    int startLine = nextLine;
    do {
      split();
    } while (usedCells() == 0 && offset < text.length());
    if (!unclosedQuote
        && !cell(cells, 0).startsWith("#")
        && cells.stream().noneMatch(cell -> NUMBER.matcher(cell).lookingAt())) {
      units = List.copyOf(cells);
    } else {
      offset = start;
      nextLine = startLine;
    }
    line = headerLine;
  }

  private int usedCells() {
    int used = cells.size();
    while (used > 0 && cells.get(used - 1).isEmpty()) {
      used--;
    }
    return used;
  }

  private boolean repeatsHeader() {
    return cells.size() > 1
        && !cells.get(1).isEmpty()
        && !isNumber(cells.get(1))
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
