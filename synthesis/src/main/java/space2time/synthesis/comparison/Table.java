package space2time.synthesis.comparison;

import java.util.ArrayList;
import java.util.List;

/** A Markdown table, padded so that it also reads well in a terminal. */
final class Table {
  private final List<List<String>> lines = new ArrayList<>();

  Table(List<String> heading) {
    lines.add(heading);
  }

  void add(List<String> cells) {
    lines.add(cells);
  }

  @Override
  public String toString() {
    int[] widths = new int[lines.get(0).size()];
    for (List<String> line : lines) {
      for (int i = 0; i < widths.length; i++) {
        widths[i] = Math.max(widths[i], line.get(i).length());
      }
    }
    StringBuilder text = new StringBuilder();
    for (int number = 0; number < lines.size(); number++) {
      for (int i = 0; i < widths.length; i++) {
        String cell = lines.get(number).get(i);
        text.append("| ").append(cell).append(" ".repeat(widths[i] - cell.length() + 1));
      }
      text.append("|\n");
      if (number == 0) {
        for (int width : widths) {
          text.append('|').append("-".repeat(width + 2));
        }
        text.append("|\n");
      }
    }
    return text.toString();
  }
}
