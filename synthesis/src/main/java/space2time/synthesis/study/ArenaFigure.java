package space2time.synthesis.study;

import java.util.List;
import java.util.Locale;
import space2time.filter.Arena;
import space2time.filter.Arena.Box;
import space2time.filter.Arena.Circle;

/** An SVG figure: a grid of panels that each show the arena to scale. Drawing is in metres. */
final class ArenaFigure {
  private static final double PANEL_PX = 460;
  private static final double GAP_PX = 20;
  private static final double HEADING_PX = 62;
  private static final double LABEL_PX = 22;
  private static final double AXIS_PX = 26;
  private static final double WIDTH_FOR_HEADING_PX = 2 * PANEL_PX + 4 * GAP_PX;

  private static final String STYLE =
      """
      <style>
      text{font:13px sans-serif;fill:#222}.title{font-size:17px;font-weight:bold}
      .tick{font-size:10px;fill:#555}.middle{text-anchor:middle}.end{text-anchor:end}
      .solid{fill:#8d8d8d}.frame{fill:none;stroke:#222}.wind{fill:#56b4e9}
      .trail{fill:none;stroke:#00467a;stroke-opacity:.35;stroke-width:.8}
      .crash{fill:none;stroke:#c43c00;stroke-width:1.8}
      .safe{fill:#bfe6d8;fill-rule:evenodd;stroke:#00684a;stroke-width:1.2}
      .reference{fill:none;stroke:#222;stroke-dasharray:4 3}
      </style>
      """;

  private final Arena arena;
  private final Box limits;
  private final int columns;
  private final double pxPerM;
  private final double widthPx;
  private final double heightPx;
  private final StringBuilder body = new StringBuilder();
  private int panels;

  ArenaFigure(Arena arena, int columns, String title, String legend) {
    this.arena = arena;
    this.columns = columns;
    limits = arena.limits();
    double widthM = limits.maxX() - limits.minX();
    double heightM = limits.maxZ() - limits.minZ();
    pxPerM = PANEL_PX / Math.max(widthM, heightM);
    widthPx = widthM * pxPerM;
    heightPx = heightM * pxPerM;
    text("title", GAP_PX, 26, title);
    text("", GAP_PX, 46, legend);
  }

  /** Adds a panel. {@code contents} draws over its obstacles. */
  void panel(String label, Runnable contents) {
    write(
        "<g transform='translate(%.1f %.1f)'>\n",
        1.5 * GAP_PX + panels % columns * (PANEL_PX + GAP_PX), top(panels / columns) + LABEL_PX);
    panels++;
    text("", 0, -7, label);
    write("<svg width='%.1f' height='%.1f'>\n", widthPx, heightPx);
    arena.boxes().forEach(box -> rectangle("solid", box, 1));
    for (Circle circle : arena.circles()) {
      write(
          "<circle class='solid' cx='%.1f' cy='%.1f' r='%.1f'/>\n",
          right(circle.x()), down(circle.z()), circle.radius() * pxPerM);
    }
    contents.run();
    body.append("</svg>\n");
    rectangle("frame", limits, 1);
    axes();
    body.append("</g>\n");
  }

  void rectangle(String style, Box box, double opacity) {
    write(
        "<rect class='%s' x='%.1f' y='%.1f' width='%.1f' height='%.1f' opacity='%.2f'/>\n",
        style,
        right(box.minX()),
        down(box.maxZ()),
        (box.maxX() - box.minX()) * pxPerM,
        (box.maxZ() - box.minZ()) * pxPerM,
        opacity);
  }

  /** Draws lines through [x, z] points, leaving out points that the eye could not tell apart. */
  void lines(String style, List<List<double[]>> lines, boolean closed) {
    write("<path class='%s' d='", style);
    for (List<double[]> line : lines) {
      double[] last = line.get(0);
      write("M%.1f %.1f", right(last[0]), down(last[1]));
      for (double[] point : line) {
        if (Math.hypot(point[0] - last[0], point[1] - last[1]) * pxPerM > (closed ? 1.5 : 5)) {
          write(" %.1f %.1f", right(point[0]), down(point[1]));
          last = point;
        }
      }
      body.append(closed ? "Z" : "");
    }
    body.append("'/>\n");
  }

  void cross(double xM, double zM) {
    write("<path class='crash' d='M%.1f %.1fm-4-4 8 8m0-8-8 8'/>\n", right(xM), down(zM));
  }

  String toSvg() {
    double width = Math.max(WIDTH_FOR_HEADING_PX, 2 * GAP_PX + columns * (PANEL_PX + GAP_PX));
    return String.format(
        Locale.ROOT,
        "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 %1$.0f %2$.0f' width='%1$.0f'"
            + " height='%2$.0f'>\n%3$s<rect width='100%%' height='100%%' fill='#fff'/>\n%4$s</svg>\n",
        width,
        top((panels + columns - 1) / columns),
        STYLE,
        body);
  }

  private void axes() {
    double stepM = Math.ceil(40 / pxPerM);
    for (long i = (long) Math.ceil(limits.minX() / stepM); i * stepM <= limits.maxX(); i++) {
      text("tick middle", right(i * stepM), heightPx + 12, Long.toString(Math.round(i * stepM)));
    }
    for (long i = (long) Math.ceil(limits.minZ() / stepM); i * stepM <= limits.maxZ(); i++) {
      text("tick end", -3, down(i * stepM) + 3, Long.toString(Math.round(i * stepM)));
    }
  }

  private void text(String style, double xPx, double yPx, String text) {
    String plain = text.replaceAll("\\p{Cntrl}", " ").replace("&", "&amp;").replace("<", "&lt;");
    write(
        "<text class='%s' x='%.1f' y='%.1f'>%s</text>\n",
        style, xPx, yPx, plain.replace(">", "&gt;"));
  }

  private double top(int row) {
    return HEADING_PX + row * (LABEL_PX + heightPx + AXIS_PX);
  }

  private double right(double xM) {
    return (xM - limits.minX()) * pxPerM;
  }

  private double down(double zM) {
    return (limits.maxZ() - zM) * pxPerM;
  }

  @SuppressWarnings("AnnotateFormatMethod") // The annotation would add a dependency.
  private void write(String format, Object... arguments) {
    body.append(String.format(Locale.ROOT, format, arguments));
  }
}
