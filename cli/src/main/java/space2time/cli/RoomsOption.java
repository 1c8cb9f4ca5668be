package space2time.cli;

import picocli.CommandLine.Option;
import space2time.filter.site.Config;
import space2time.sim.DrawnSites;

/** {@code --rooms} and {@code --drones}. */
final class RoomsOption {
  @Option(
      names = "--rooms",
      description =
          "Generates a furnished room from each seed, in place of the site's own. Needs a room site.")
  boolean drawn;

  @Option(
      names = "--drones",
      paramLabel = "N",
      description =
          "Flies this many drones in place of the site's own: on a circle where the floor is clear for it. Needs a room site.")
  int drones;

  /** The site of one seed's flight. */
  Config of(Config site, long seed) {
    Config room = drawn ? DrawnSites.withRoom(site, seed) : site;
    return drones == 0 ? room : DrawnSites.withDrones(room, drones);
  }
}
