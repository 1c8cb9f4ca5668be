package space2time.filter;

import space2time.filter.config.Key;

/** The differential game that a value function solves, named for the method that it serves. */
public enum Game {
  /** Avoid, while the bound grows at a given rate, and end in the worst-case avoid value. */
  ADAPTIVE,
  /** Avoid, while the bound grows at a given rate, and reach the target set within tau. */
  PAPER,
  /** Avoid, under a given constant bound. */
  NAIVE;

  public String label() {
    return Key.label(this);
  }
}
