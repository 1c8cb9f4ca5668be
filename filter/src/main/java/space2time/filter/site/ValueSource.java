package space2time.filter.site;

/** Where V comes from. */
public enum ValueSource {
  /** The site's trained network. */
  NETWORK,
  /** A grid ensemble, solved on first use and then cached. */
  GRID
}
