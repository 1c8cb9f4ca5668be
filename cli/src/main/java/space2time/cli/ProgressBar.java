package space2time.cli;

import java.util.Locale;
import space2time.filter.site.Progress;

/**
 * Shows progress and time left on standard error: one line that redraws itself on a terminal, and a
 * line every ten seconds in a log. A task that ends within a second shows nothing.
 */
final class ProgressBar implements Progress {
  private static final int WIDTH = 24;

  private final boolean terminal = Terminal.isAttached();
  private String task = "";
  private long startNs;
  private double startFraction;
  private long shownNs;
  private boolean shown;

  @Override
  public synchronized void report(String task, double fraction) {
    long nowNs = System.nanoTime();
    if (!task.equals(this.task)) {
      this.task = task;
      startNs = nowNs;
      startFraction = fraction;
      shown = false;
    }
    double elapsedS = (nowNs - startNs) / 1e9;
    if (fraction >= 1) {
      if (shown) {
        show(task + ": done in " + clock(elapsedS), true);
      }
      this.task = "";
    } else if (fraction > startFraction
        && (shown ? nowNs - shownNs > (terminal ? 2e8 : 1e10) : elapsedS > 1)) {
      shown = true;
      shownNs = nowNs;
      int filled = (int) (WIDTH * fraction);
      double leftS = elapsedS * (1 - fraction) / (fraction - startFraction);
      show(
          String.format(
              Locale.ROOT,
              "%s [%s%s] %2d%%, %s left",
              task,
              "#".repeat(filled),
              ".".repeat(WIDTH - filled),
              (int) (100 * fraction),
              clock(leftS)),
          false);
    }
  }

  private void show(String line, boolean last) {
    System.err.print(terminal ? "\r" + line + "\033[K" + (last ? "\n" : "") : line + "\n");
  }

  private static String clock(double seconds) {
    long whole = Math.round(seconds);
    return String.format(Locale.ROOT, "%d:%02d", whole / 60, whole % 60);
  }
}
