package space2time.sim;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import space2time.filter.config.BadInputException;
import space2time.filter.config.Key;
import space2time.filter.scenario.WindShape;

/** The wind of a simulated flight, as {@code --wind} names it. Immutable. */
public final class Weather {
  /** The site's own: the canyon wind, unless the site injects it. */
  public static final Weather USUAL = new Weather("", 0);

  private static final List<String> SHAPES =
      Arrays.stream(WindShape.values()).map(Key::label).toList();
  private static final Pattern RAMPS = Pattern.compile("ramps:(\\d{1,3}(\\.\\d+)?)");

  private final String name;
  private final double rateMps3;

  private Weather(String name, double rateMps3) {
    this.name = name;
    this.rateMps3 = rateMps3;
  }

  public static Weather parse(String text) {
    String name = text.strip().toLowerCase(Locale.ROOT);
    Matcher ramps = RAMPS.matcher(name);
    if (ramps.matches()) {
      return new Weather("ramps", Double.parseDouble(ramps.group(1)));
    } else if (SHAPES.contains(name) || name.equals("all") || name.equals("calm")) {
      return new Weather(name, 0);
    }
    throw new BadInputException(
        "--wind '"
            + text
            + "' is not one of "
            + String.join(", ", SHAPES)
            + ", all, calm or ramps:RATE");
  }

  boolean isCalm() {
    return name.equals("calm") || name.equals("ramps");
  }

  /**
   * Starts to blow, once take-off has learnt the drone's weight. {@code all} takes the seven shapes
   * in turn, by seed.
   */
  void blow(EmulatedLab lab, long seed) {
    switch (name) {
      case "", "calm" -> {}
      case "ramps" -> lab.blowRamps(rateMps3);
      case "all" -> lab.blow(WindShape.values()[Math.floorMod(seed, SHAPES.size())]);
      default -> lab.blow(WindShape.values()[SHAPES.indexOf(name)]);
    }
  }
}
