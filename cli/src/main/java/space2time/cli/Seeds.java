package space2time.cli;

import space2time.filter.config.BadInputException;
import space2time.filter.scenario.Trials;

/** What {@code --seed} and {@code --flights} ask for. */
record Seeds(long first, int flights) {
  private static final int MAX_FLIGHTS = 100_000;

  Seeds {
    if (flights < 1 || flights > MAX_FLIGHTS) {
      throw new BadInputException(
          "--flights must be from 1 to " + MAX_FLIGHTS + ", not " + flights);
    }
  }

  /** Runs them on all cores, with a progress bar. */
  Trials trials() {
    return new Trials(first, flights, new ProgressBar());
  }
}
