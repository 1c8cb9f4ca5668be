package space2time.cli;

/** Tells a person's terminal, where a line can redraw itself, from a log. */
final class Terminal {
  private Terminal() {}

  @SuppressWarnings("SystemConsoleNull") // Only Java 22 to 24 give redirected programs a console.
  static boolean isAttached() {
    return System.console() != null && System.getenv("TERM") != null;
  }
}
