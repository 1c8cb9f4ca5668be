package space2time.filter;

import space2time.filter.config.Key;

/** How the filter reasons about wind. */
public enum Method {
  /** The wind may grow from its measured size; stay able to hold out in the worst case. */
  ADAPTIVE(Game.ADAPTIVE),
  /** The wind may grow from its measured size; stay able to reach the target set in time. */
  PAPER(Game.PAPER),
  /** The wind stays at its measured size. */
  NAIVE(Game.NAIVE),
  /** The wind is always at its bound: the adaptive game with no time left. */
  WORST_CASE(Game.ADAPTIVE),
  /** No filter: commands are only clipped to their bounds. */
  NONE(Game.ADAPTIVE);

  private final Game game;

  Method(Game game) {
    this.game = game;
  }

  /** The game whose value this method queries. */
  public Game game() {
    return game;
  }

  /** Whether the wind's rate of growth sets a time to return. */
  public boolean followsRate() {
    return this == ADAPTIVE || this == PAPER;
  }

  /** The name on the command line. */
  public String label() {
    return Key.label(this);
  }
}
