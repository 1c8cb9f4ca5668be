package space2time.cli;

import picocli.CommandLine.Option;
import space2time.filter.site.Config;
import space2time.sim.DemoFlight;

/** {@code --rooms}. */
final class RoomsOption {
  @Option(
      names = "--rooms",
      description =
          "Draws a furnished room from each seed, in place of the site's own. Needs a room site.")
  boolean drawn;

  /** The site of one seed's flight. */
  Config of(Config site, long seed) {
    return drawn ? DemoFlight.inDrawnRoom(site, seed) : site;
  }
}
