package space2time.drivers.mocap;

import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Which of the server's axes are the arena's x, y and z, where z is up. It is a rotation, never a
 * mirror. A body's own axes turn with it, so a body that was defined while the drone stood level
 * and faced the arena's +x has no rotation there.
 */
public final class Axes {
  private static final Pattern FORM = Pattern.compile("([+-]?[xyz]),([+-]?[xyz]),([+-]?[xyz])");

  /** The server's axes are the arena's. */
  public static final Axes Z_UP = parse("z-up");

  /** Motive's default: the arena's x, y, z are the server's x, -z, y. */
  public static final Axes Y_UP = parse("y-up");

  private final int[] source = new int[3];
  private final int[] sign = new int[3];

  private Axes(Matcher match) {
    for (int axis = 0; axis < 3; axis++) {
      String term = match.group(axis + 1);
      source[axis] = term.charAt(term.length() - 1) - 'x';
      sign[axis] = term.startsWith("-") ? -1 : 1;
    }
  }

  /**
   * Reads {@code z-up}, {@code y-up}, or three signed axes such as {@code z,x,y}.
   *
   * @throws IllegalArgumentException if the text is none of these, or is a mirror
   */
  public static Axes parse(String text) {
    String plain = text.toLowerCase(Locale.ROOT).replaceAll("\\s", "");
    Matcher match =
        FORM.matcher(
            switch (plain) {
              case "z-up", "z_up", "zup" -> "x,y,z";
              case "y-up", "y_up", "yup" -> "x,-z,y";
              default -> plain;
            });
    Axes axes = match.matches() ? new Axes(match) : null;
    if (axes == null || axes.determinant() == 0) {
      throw new IllegalArgumentException(
          "'%s' names no axes; write z-up, y-up, or each of the server's axes once, like x,-z,y"
              .formatted(text));
    }
    if (axes.determinant() < 0) {
      throw new IllegalArgumentException(
          "the axes '%s' mirror the room; change the sign of a level one".formatted(text));
    }
    return axes;
  }

  /** One arena component of a position, or of a quaternion's vector part, stored at an offset. */
  double component(int axis, double[] values, int offset) {
    return sign[axis] * values[offset + source[axis]];
  }

  private int determinant() {
    int parity = (source[1] - source[0]) * (source[2] - source[0]) * (source[2] - source[1]) / 2;
    return parity * sign[0] * sign[1] * sign[2];
  }
}
