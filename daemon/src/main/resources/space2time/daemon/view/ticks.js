import { byId } from "./dom.js";

/** @type {Scene} */
export const scene = JSON.parse(byId("scene").textContent ?? "");

/** The axes along which the filter acts. */
export const AXES = scene.room ? ["x", "y", "z"] : ["x", "z"];

const toLift = (/** @type {number} */ thrust) => thrust - scene.hoverThrust;

/**
 * A room's commands, in the terms of its filter.
 * @type {[name: string, source: string, convert: (value: number) => number][]}
 */
const DERIVED = scene.room
  ? [
      ["nominal_lift", "nominal_thrust", toLift],
      ["command_lift", "command_thrust", toLift],
      ["other_command_lift", "other_command_thrust", toLift],
      ["command_tilt_y", "command_roll", (roll) => -roll],
      ["other_command_tilt_y", "other_command_roll", (roll) => -roll],
    ]
  : [];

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
    this.derived = DERIVED.filter(([, source]) => source in columns);
    for (const [name] of this.derived) this.columns[name] = [];
    this.derive();
  }

  /** Extends the derived columns to the new rows. The wind's growth, assumed or seen over a sample's interval, is the largest axis's. */
  derive() {
    const { clock, rate_seen, rate_assumed } = this.columns;
    const [winds, rates] = ["wind", "wind_rate"].map((field) => AXES.map((axis) => this.columns[`${field}_${axis}`]));
    for (let row = rate_seen.length; row < clock.length; row++) {
      const then = this.rowAt(clock[row] - 1 / scene.windHz);
      const rise = Math.max(0, ...winds.map((wind) => Math.abs(wind[row]) - Math.abs(wind[then])));
      rate_seen.push(rise / (clock[row] - clock[then]));
      rate_assumed.push(Math.max(...rates.map((rate) => rate[row])));
      for (const [name, source, convert] of this.derived) this.columns[name].push(convert(this.columns[source][row]));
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

  /**
   * The three fields whose names are a prefix and x, y or z.
   * @param {string} prefix
   */
  vector(prefix) {
    return ["x", "y", "z"].map((axis) => this.get(prefix + axis));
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
