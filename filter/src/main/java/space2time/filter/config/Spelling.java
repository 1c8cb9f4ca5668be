package space2time.filter.config;

import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;

/** Finds what a misspelt key most likely meant. */
public final class Spelling {
  private Spelling() {}

  /** The known name nearest to {@code typed}; the key counts more than its table. */
  public static String nearest(String typed, Collection<String> known) {
    String lower = typed.toLowerCase(Locale.ROOT);
    return known.stream()
        .min(
            Comparator.comparingInt(
                name -> distance(lower, name) + 2 * leafDistance(leaf(lower), leaf(name))))
        .orElseThrow();
  }

  /** Leaving the unit off the end of a key is a small mistake. */
  private static int leafDistance(String typed, String known) {
    return known.startsWith(typed + "_") ? 0 : distance(typed, known);
  }

  private static String leaf(String name) {
    return name.substring(name.lastIndexOf('.') + 1);
  }

  /** Levenshtein distance. */
  private static int distance(String a, String b) {
    int[] row = new int[b.length() + 1];
    for (int j = 0; j < row.length; j++) {
      row[j] = j;
    }
    for (int i = 1; i <= a.length(); i++) {
      int diagonal = row[0];
      row[0] = i;
      for (int j = 1; j < row.length; j++) {
        int replace = diagonal + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
        diagonal = row[j];
        row[j] = Math.min(replace, Math.min(row[j], row[j - 1]) + 1);
      }
    }
    return row[b.length()];
  }
}
