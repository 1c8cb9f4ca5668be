import { outlines } from "./contour.js";
import { arrow, assign, byId, put, shape } from "./dom.js";
import { scene } from "./ticks.js";

export const TRAIL_S = 12;
export const MOST_PATH_POINTS = 20000;
export const UNSEEN_S = 0.15;
const GUTTER = { left: 34, right: 6, top: 6, bottom: 22 };

/** The flight plane from the side: obstacles, the safe set, the trail, the goal and the drone. */
export class Arena {
  constructor() {
    const { limits } = scene;
    this.svg = /** @type {SVGSVGElement} */ (byId("arena").querySelector("svg"));
    this.scale = Math.min(940 / (limits.maxX - limits.minX), 420 / (limits.maxZ - limits.minZ));
    const [width, height] = [this.x(limits.maxX), this.y(limits.minZ)];
    const box = [-GUTTER.left, -GUTTER.top, width + GUTTER.left + GUTTER.right, height + GUTTER.top + GUTTER.bottom];
    const spare = Math.max(0, 980 - box[2]);
    assign(this.svg, { viewBox: [box[0] - spare / 2, box[1], box[2] + spare, box[3]].join(" ") });

    const room = shape(this.svg, "svg", { width, height });
    shape(room, "rect", { class: "unsafe", width, height });
    this.safe = shape(room, "path", { class: "safe", id: "safe-set" });
    this.calm = shape(room, "path", { class: "calm" });
    this.drawObstacles(room);
    shape(this.svg, "rect", { class: "walls", width, height });
    this.drawAxes(height);
    this.path = shape(room, "path", { class: "path" });
    this.other = shape(room, "path", { class: "other-trail" });
    this.trail = shape(room, "path", { class: "trail" });
    this.filtered = shape(room, "path", { class: "filtered", id: "filtered-trail" });
    this.goal = shape(room, "use", { href: "#goal-mark", id: "goal", visibility: "hidden" });
    this.drone = shape(this.svg, "g", { id: "drone", visibility: "hidden" });
    this.asked = shape(this.drone, "path", { class: "asked" });
    this.sent = shape(this.drone, "path", { class: "sent" });
    this.body = shape(this.drone, "use", { href: "#drone-mark" });
    this.unseen = shape(this.drone, "text", { class: "unseen", y: -20 }, "not seen");
  }

  /** @param {number} metres */
  x(metres) {
    return Math.round((metres - scene.limits.minX) * this.scale * 10) / 10;
  }

  /** @param {number} metres */
  y(metres) {
    return Math.round((scene.limits.maxZ - metres) * this.scale * 10) / 10;
  }

  /** @param {(place: Record<string, number>) => void} take is given where each click fell, in metres */
  onPick(take) {
    this.svg.addEventListener("click", (event) => {
      const at = new DOMPoint(event.clientX, event.clientY).matrixTransform(this.svg.getScreenCTM()?.inverse());
      take({ x: scene.limits.minX + at.x / this.scale, z: scene.limits.maxZ - at.y / this.scale });
    });
  }

  /** @param {Int8Array[]} slices the drone's lattices in the present wind and in still air; empty if unknown */
  showSafeSets([slice]) {
    const half = slice.length / 2;
    assign(this.safe, { d: this.outline(slice.subarray(0, half)) });
    assign(this.calm, { d: this.outline(slice.subarray(half)) });
  }

  /**
   * Draws a whole flight faintly.
   * @param {import("./ticks.js").Ticks} ticks
   */
  showPath(ticks) {
    const stride = Math.ceil(ticks.length / MOST_PATH_POINTS);
    assign(this.path, { d: this.line(ticks, 0, ticks.length - 1, () => true, stride) });
  }

  /**
   * @param {import("./ticks.js").Ticks[]} fleet a planar site has one drone
   * @param {number} row
   */
  show([ticks], row) {
    const tick = ticks.at(row);
    const first = ticks.rowAt(tick.get("clock") - TRAIL_S);
    assign(this.trail, { d: this.line(ticks, first, row, () => true) });
    assign(this.filtered, { d: this.line(ticks, first, row, (i) => ticks.intervened(i)) });
    assign(this.other, { d: this.line(ticks, first, row, (i) => ticks.intervened(i, "other_verdict")) });
    put(this.goal, [tick.powered ? this.x(tick.get("goal_x")) : NaN, this.y(tick.get("goal_z"))]);
    put(this.drone, [this.x(tick.get("x")), this.y(tick.get("z"))]);
    assign(this.body, { transform: `rotate(${(tick.get("pitch") * 180) / Math.PI || 0})` });
    this.unseen.classList.toggle("shown", tick.get("pose_age") > UNSEEN_S);
    assign(this.asked, { d: ticks.intervened(row) ? push(tick, "nominal") : "" });
    assign(this.sent, { d: tick.powered ? push(tick, "command") : "" });
  }

  /** @param {Element} room */
  drawObstacles(room) {
    for (const { minX, maxX, minZ, maxZ } of scene.boxes) {
      const [x, y] = [this.x(minX), this.y(maxZ)];
      shape(room, "rect", { class: "obstacle", x, y, width: this.x(maxX) - x, height: this.y(minZ) - y });
    }
    for (const { x, z, radius } of scene.circles) {
      shape(room, "circle", { class: "obstacle", cx: this.x(x), cy: this.y(z), r: radius * this.scale });
    }
  }

  /** @param {number} height */
  drawAxes(height) {
    const { minX, maxX, minZ, maxZ } = scene.limits;
    const step = [0.25, 0.5, 1, 2, 5, 10, 20].find((metres) => metres * this.scale > 55) ?? 50;
    const label = (/** @type {number} */ metres) => String(metres).replace("-", "−");
    for (let x = Math.ceil(minX / step) * step; x <= maxX; x += step) {
      shape(this.svg, "text", { class: "axis", x: this.x(x), y: height + 17, "text-anchor": "middle" }, label(x));
    }
    for (let z = Math.ceil(minZ / step) * step; z <= maxZ; z += step) {
      shape(this.svg, "text", { class: "axis", x: -7, y: this.y(z) + 4, "text-anchor": "end" }, label(z));
    }
  }

  /** @param {Int8Array} lattice */
  outline(lattice) {
    const { columns, rows, step } = scene.lattice;
    const [width, height] = [this.x(scene.limits.maxX), this.y(scene.limits.minZ)];
    const point = (/** @type {number[]} */ [column, row]) =>
      `${((width * column) / (columns - 1)).toFixed(1)} ${(height * (1 - row / (rows - 1))).toFixed(1)}`;
    return outlines(lattice, columns, scene.margin / step)
      .map((loop) => `M${loop.map(point).join("L")}Z`)
      .join("");
  }

  /**
   * @param {import("./ticks.js").Ticks} ticks
   * @param {number} first
   * @param {number} last
   * @param {(row: number) => boolean} drawn
   */
  line(ticks, first, last, drawn, stride = 1) {
    const { x, z } = ticks.columns;
    let [path, joined] = ["", false];
    for (let row = first; row <= last; row += stride) {
      const known = drawn(row) && Number.isFinite(x[row] + z[row]);
      if (known) path += `${joined ? "L" : "M"}${this.x(x[row])} ${this.y(z[row])}${joined ? "" : "h0"}`;
      joined = known;
    }
    return path;
  }
}

/**
 * The arrow of a command: sideways by its pitch, and up by its thrust above hover.
 * @param {import("./ticks.js").Tick} tick
 * @param {string} which
 */
function push(tick, which) {
  const lift = tick.get(`${which}_thrust`) / scene.hoverThrust - 1;
  const [x, y] = [260 * tick.get(`${which}_pitch`), -260 * lift];
  const shrink = Math.min(1, 75 / Math.hypot(x, y));
  return arrow(x * shrink, y * shrink);
}
