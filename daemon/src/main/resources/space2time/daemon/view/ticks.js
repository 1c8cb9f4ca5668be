import { byId } from "./dom.js";

/** @type {Scene} */
export const scene = JSON.parse(byId("scene").textContent ?? "");

const INTERVENES = scene.fields.verdict.map((verdict) => scene.intervening.includes(verdict));

/**
 * A run of ticks as columns, one for each field and `clock` for the plots' seconds. An overlaid
 * replay's columns start with `other_`. NaN is unknown.
 */
export class Ticks {
  /** @param {Record<string, number[]>} columns */
  constructor(columns) {
    /** @type {Record<string, number[]>} */
    this.columns = Object.assign(columns, { rate_seen: [], rate_assumed: [] });
    this.deriveRates();
  }

  /** Extends the wind's growth, as assumed and as seen over a sample's interval, to the new rows. Each is the larger axis's. */
  deriveRates() {
    const { clock, wind_x, wind_z, wind_rate_x, wind_rate_z, rate_seen, rate_assumed } = this.columns;
    for (let row = rate_seen.length; row < clock.length; row++) {
      const then = this.rowAt(clock[row] - 1 / scene.windHz);
      const rise = Math.max(0, Math.abs(wind_x[row]) - Math.abs(wind_x[then]), Math.abs(wind_z[row]) - Math.abs(wind_z[then]));
      rate_seen.push(rise / (clock[row] - clock[then]));
      rate_assumed.push(Math.max(wind_rate_x[row], wind_rate_z[row]));
    }
  }

  get length() {
    return this.columns.clock.length;
  }

  /** @param {number} row */
  at(row) {
    return new Tick(this.columns, row);
  }

  /** @param {number} row */
  intervened(row, field = "verdict") {
    return INTERVENES[this.columns[field]?.[row]] ?? false;
  }

  /** @param {number} seconds */
  rowAt(seconds) {
    return lastAtMost(this.columns.clock, seconds);
  }
}

/** One row of {@link Ticks}. */
export class Tick {
  /**
   * @param {Record<string, number[]>} columns
   * @param {number} row
   */
  constructor(columns, row) {
    this.columns = columns;
    this.row = row;
  }

  /** @param {string} field */
  get(field) {
    return this.columns[field]?.[this.row] ?? NaN;
  }

  /** @param {string} field */
  choice(field) {
    return scene.fields[field][this.get(field)] ?? "";
  }

  /** @param {string} field */
  flags(field) {
    return scene.fields[field].filter((_, bit) => (this.get(field) >> bit) & 1);
  }

  get powered() {
    return scene.powered.includes(this.choice("phase"));
  }
}

/**
 * The index of the last entry that is at most a limit, or else 0.
 * @param {number[]} sorted
 * @param {number} limit
 */
export function lastAtMost(sorted, limit) {
  let [low, high] = [0, sorted.length - 1];
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (sorted[middle] <= limit) low = middle;
    else high = middle - 1;
  }
  return low;
}
