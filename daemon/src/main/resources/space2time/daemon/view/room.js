import { MOST_PATH_POINTS, TRAIL_S, UNSEEN_S } from "./arena.js";
import { assign, byId } from "./dom.js";
import { OrbitView } from "./orbit.js";
import { PlanView } from "./plan.js";
import { scene } from "./ticks.js";

/** None is the orange of an intervention or the green of the safe space. */
const DRONE_COLORS = ["#0b5cad", "#a3238e", "#14202b", "#6b6b00", "#5b3fd0", "#8a4b2d", "#d1396b", "#2d7f9d"];
const NOWHERE = [NaN, NaN, NaN];

/** @param {number} drone */
export function droneColor(drone) {
  return DRONE_COLORS[drone % DRONE_COLORS.length];
}

/** A room in three views, of which the user picks one to be large. Without WebGL there are two. */
export class RoomView {
  /** @param {Room} room */
  constructor(room) {
    this.room = room;
    this.plans = [new PlanView(byId("top"), room, 1), new PlanView(byId("side"), room, 2)];
    this.orbit = OrbitView.open(byId("orbit"), room);
    /** @type {Float32Array[]} */
    this.slices = [];
    const names = this.orbit ? ["orbit", "top", "side"] : ["top", "side"];
    if (!this.orbit) {
      byId("orbit").hidden = true;
      byId("room").classList.add("flat");
      assign(byId("show-orbit"), { disabled: "", title: "This browser has no WebGL" });
    }
    for (const name of names) byId(`show-${name}`).addEventListener("click", () => enlarge(name, names));
    enlarge(names[0], names);
  }

  /** @param {(place: Record<string, number>) => void} take is given where each click fell, in metres */
  onPick(take) {
    for (const plan of this.plans) plan.onPick(take);
  }

  /** @param {Int8Array[]} slices each drone's, as RoomSlicer.java lays it out; empty if unknown */
  showSafeSets(slices) {
    this.slices = slices.map((bytes) => new Float32Array(bytes.slice().buffer));
  }

  /**
   * Draws a whole flight faintly.
   * @param {import("./ticks.js").Ticks} ticks
   */
  showPath(ticks) {
    const path = track(ticks, 0, ticks.length - 1, () => true, Math.ceil(ticks.length / MOST_PATH_POINTS));
    for (const view of [...this.plans, this.orbit]) view?.showPath(path);
  }

  /**
   * @param {import("./ticks.js").Ticks[]} fleet
   * @param {number} row
   * @param {number} selected
   */
  show(fleet, row, selected) {
    const drones = fleet.map((ticks, drone) => this.describe(ticks, row, drone, drone === selected));
    const own = drones[selected];
    const safe = this.safeBoxes(selected);
    const taken = drones.filter((other) => other !== own).map((other) => this.takenBy(other, selected));
    const safeBox = own.reach && roomiest(safe.map((box) => taken.reduce((rest, zone) => without(rest, zone, own.position), box)), own.position);
    const { extent } = this.room;
    const cut = own.position.map((at, axis) => (Number.isFinite(at) ? at : (extent[axis] + extent[axis + 3]) / 2));
    this.draw({ cut, safe, taken, safeBox, drones });
  }

  /** @param {RoomFrame} frame */
  draw(frame) {
    for (const view of [...this.plans, this.orbit]) view?.draw(frame);
  }

  /**
   * Where a drone's centre could be, with its present motion, and still stop a margin short of each face of a free box.
   * @param {number} drone
   */
  safeBoxes(drone) {
    const reach = this.slices[drone] ?? [];
    return this.room.freeBoxes
      .map((box) => box.map((face, i) => face - reach[i] + (i < 3 ? scene.margin : -scene.margin)))
      .filter((box) => box[0] < box[3] && box[1] < box[4] && box[2] < box[5]);
  }

  /**
   * Where a drone's centre must not be, if it is to stop clear of another.
   * @param {DroneFrame} other
   * @param {number} drone
   */
  takenBy(other, drone) {
    const reach = this.slices[drone] ?? [];
    return (other.reach ?? [...other.position, ...other.position]).map(
      (face, i) => face - reach[(i + 3) % 6] + (i < 3 ? -1 : 1) * (this.room.separation[i % 3] + scene.margin),
    );
  }

  /**
   * @param {import("./ticks.js").Ticks} ticks
   * @param {number} row
   * @param {number} drone
   * @param {boolean} selected
   * @returns {DroneFrame}
   */
  describe(ticks, row, drone, selected) {
    const tick = ticks.at(row);
    const position = tick.vector("");
    const first = ticks.rowAt(tick.get("clock") - TRAIL_S);
    const slice = Array.from(this.slices[drone] ?? []);
    const route = [position];
    for (let at = 6; at < slice.length && tick.powered; at += 3) route.push(slice.slice(at, at + 3));
    const guarded = tick.powered && Number.isFinite(slice[0] + position[0]);
    const push = (/** @type {string} */ which) => [
      ...["pitch", "tilt_y"].map((tilt) => scene.hoverThrust * Math.tan(tick.get(`${which}_${tilt}`))),
      tick.get(`${which}_lift`),
    ];
    return {
      name: scene.drones.length > 1 ? scene.drones[drone] : "",
      color: droneColor(drone),
      selected,
      unseen: tick.get("pose_age") > UNSEEN_S,
      position,
      yaw: tick.get("yaw") || 0,
      tilt: [tick.get("pitch") || 0, tick.get("tilt_y") || 0],
      wind: tick.powered ? tick.vector("wind_") : NOWHERE,
      asked: selected && ticks.intervened(row) ? push("nominal") : NOWHERE,
      sent: selected && tick.powered ? push("command") : NOWHERE,
      goal: tick.powered ? tick.vector("goal_") : NOWHERE,
      trail: track(ticks, first, row, () => true),
      filtered: track(ticks, first, row, (i) => ticks.intervened(i)),
      other: track(ticks, first, row, (i) => ticks.intervened(i, "other_verdict")),
      route,
      reach: guarded ? slice.slice(0, 6).map((offset, i) => position[i % 3] + offset) : undefined,
    };
  }
}

/**
 * @param {string} large
 * @param {string[]} names
 */
function enlarge(large, names) {
  [large, ...names.filter((name) => name !== large)].forEach((name, i) => {
    byId(name).style.gridArea = ["main", "first", "second"][i];
    assign(byId(`show-${name}`), { "aria-pressed": String(i === 0) });
  });
}

/**
 * @param {import("./ticks.js").Ticks} ticks
 * @param {number} first
 * @param {number} last
 * @param {(row: number) => boolean} drawn
 */
function track(ticks, first, last, drawn, stride = 1) {
  const { x, y, z } = ticks.columns;
  /** @type {number[][]} */
  const points = [];
  for (let row = first; row <= last; row += stride) {
    if (drawn(row)) points.push([x[row], y[row], z[row]]);
    else if (points.at(-1) !== NOWHERE) points.push(NOWHERE);
  }
  return points;
}

/**
 * Cuts a zone off a box, across the face of the zone that a point lies farthest outside.
 * @param {Extent} box
 * @param {Extent} zone
 * @param {number[]} point
 */
function without(box, zone, point) {
  if (!point.every((_, axis) => zone[axis] < box[axis + 3] && box[axis] < zone[axis + 3])) return box;
  const outside = zone.map((face, i) => (i < 3 ? face - point[i] : point[i - 3] - face));
  const face = outside.indexOf(Math.max(...outside));
  return box.map((own, i) => (i === (face + 3) % 6 ? zone[face] : own));
}

/**
 * The largest box that holds a point, give or take what a drone moves between two slices.
 * @param {Extent[]} boxes
 * @param {number[]} point
 */
function roomiest(boxes, point) {
  const volume = (/** @type {Extent} */ box) => (box[3] - box[0]) * (box[4] - box[1]) * (box[5] - box[2]);
  const holding = boxes.filter((box) => point.every((at, axis) => at > box[axis] - 0.1 && at < box[axis + 3] + 0.1));
  return holding.sort((a, b) => volume(b) - volume(a))[0];
}
