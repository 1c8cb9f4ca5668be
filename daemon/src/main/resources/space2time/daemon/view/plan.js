import { arrow, assign, put, quantity, setText, shape } from "./dom.js";
import { scene } from "./ticks.js";

const PLAN_GUTTER = { left: 30, right: 6, top: 18, bottom: 18 };
/** The lengths of arrows: for the wind's bound, and for each m/s² of a command. */
const WIND_PX = 40;
const COMMAND_PX = 14;

/** A cut through a room, in SVG, with x to the right and y or z upward. One unit is one pixel. */
export class PlanView {
  /**
   * @param {HTMLElement} parent
   * @param {Room} room
   * @param {1 | 2} up the axis that points up the page
   */
  constructor(parent, room, up) {
    this.svg = /** @type {SVGSVGElement} */ (parent.querySelector("svg"));
    this.room = room;
    this.up = up;
    this.across = 3 - up;
    this.scale = 1;
    this.origin = [0, 0];
    /** @type {number[][]} */
    this.path = [];
    /** @type {RoomFrame | undefined} */
    this.frame = undefined;
    this.parts = this.layOut(300, 200);
    new ResizeObserver(() => {
      this.parts = this.layOut(parent.clientWidth, parent.clientHeight);
      this.showPath(this.path);
      if (this.frame) this.draw(this.frame);
    }).observe(parent);
  }

  /** @param {(place: Record<string, number>) => void} take */
  onPick(take) {
    this.svg.addEventListener("click", (event) => {
      const { left, top } = this.svg.getBoundingClientRect();
      const [right, down] = [event.clientX - left - this.origin[0], event.clientY - top - this.origin[1]];
      take({ x: this.room.extent[0] + right / this.scale, ["xyz"[this.up]]: this.room.extent[this.up + 3] - down / this.scale });
    });
  }

  /** @param {number[][]} path */
  showPath(path) {
    this.path = path;
    assign(this.parts.path, { d: this.line(path) });
  }

  /** @param {RoomFrame} frame */
  draw(frame) {
    this.frame = frame;
    const { parts, across } = this;
    const level = frame.cut[across];
    const isCut = (/** @type {Extent} */ box) => box[across] <= level && level <= box[across + 3];
    setText(parts.title, `${this.up === 1 ? "Top: x and y" : "Side: x and z"}, cut at ${"xyz"[across]} = ${quantity(level, 2)}`);
    assign(parts.safe, { d: this.rectangles(frame.safe.filter(isCut)) });
    assign(parts.taken, { d: this.rectangles(frame.taken?.filter((box) => isCut(box) && box.every(Number.isFinite)) ?? []) });
    assign(parts.cutOff, { d: this.rectangles(frame.cutOff?.filter(isCut) ?? []) });
    this.room.obstacles.forEach(({ extent }, i) => parts.obstacles[i].classList.toggle("beyond", !isCut(extent)));
    parts.marks.replaceChildren();
    frame.gaps?.forEach(({ from, to }, i) => {
      if (this.up === 2 ? Math.abs(from[1] - level) > 0.5 : from[2] !== to[2]) return;
      shape(parts.marks, "path", { class: "gap", d: this.line([from, to]) });
      const [x, y] = this.project(from.map((at, axis) => (at + to[axis]) / 2));
      shape(parts.marks, "text", { class: "name", x, y: y - 6 }, String(i + 1));
    });
    const layers = [shape(parts.marks, "g", {}), shape(parts.marks, "g", {})];
    for (const drone of frame.drones) {
      const [lines, body] = layers.map((layer) => shape(layer, "g", { style: `--own: ${drone.color}` }));
      this.drawLines(lines, drone);
      this.drawDrone(body, drone);
    }
  }

  /**
   * @param {Element} group
   * @param {DroneFrame} drone
   */
  drawLines(group, drone) {
    assign(group, { opacity: drone.selected ? 1 : 0.45 });
    shape(group, "path", { class: "other-trail", d: this.line(drone.other) });
    shape(group, "path", { class: "reach", d: this.rectangles(drone.reach ? [drone.reach] : []) });
    shape(group, "path", { class: "trail", d: this.line(drone.trail) });
    shape(group, "path", { class: "filtered", d: this.line(drone.filtered) });
    shape(group, "path", { class: "route", d: this.line(drone.route) });
    const goal = shape(group, "g", { class: "goal" });
    shape(goal, "use", { href: "#goal-mark", transform: "scale(0.75)" });
    put(goal, this.project(drone.goal));
  }

  /**
   * @param {Element} group
   * @param {DroneFrame} drone
   */
  drawDrone(group, drone) {
    group.classList.add("drone");
    put(group, this.project(drone.position));
    const pointer = (/** @type {number[]} */ vector, /** @type {number} */ px) => {
      const [x, y] = [vector[0] * px, -vector[this.up] * px];
      const shrink = Math.min(1, 60 / Math.hypot(x, y));
      return arrow(x * shrink, y * shrink);
    };
    shape(group, "path", { class: "wind", d: pointer(drone.wind, WIND_PX / scene.windMax) });
    shape(group, "path", { class: "asked", d: pointer(drone.asked, COMMAND_PX) });
    shape(group, "path", { class: "sent", d: pointer(drone.sent, COMMAND_PX) });
    const [d, turn] = this.up === 1 ? ["M11 0L-7 -7L-3 0L-7 7Z", -drone.yaw] : ["M-10 -5h20v4h-6l-4 5l-4 -5h-6Z", drone.tilt[0]];
    shape(group, "path", { class: "craft", d, transform: `rotate(${(turn * 180) / Math.PI})` });
    shape(group, "text", { class: "name", y: -12 }, `${drone.name} ${drone.unseen ? "not seen" : ""}`.trim());
  }

  /**
   * Draws all that stays, at a size.
   * @param {number} frameWidth
   * @param {number} frameHeight
   */
  layOut(frameWidth, frameHeight) {
    const { extent, obstacles } = this.room;
    const { left, right, top, bottom } = PLAN_GUTTER;
    const spans = [0, this.up].map((axis) => extent[axis + 3] - extent[axis]);
    const free = [frameWidth - left - right, frameHeight - top - bottom].map((px) => Math.max(10, px));
    this.scale = Math.min(free[0] / spans[0], free[1] / spans[1]);
    const [width, height] = spans.map((metres) => metres * this.scale);
    this.origin = [left + (free[0] - width) / 2, top + (free[1] - height) / 2];
    this.svg.replaceChildren();
    const whole = shape(this.svg, "g", { transform: `translate(${this.origin.join(" ")})` });
    const inside = shape(whole, "svg", { width, height });
    shape(inside, "rect", { class: "unsafe", width, height });
    const step = [0.25, 0.5, 1, 2, 5, 10, 20].find((metres) => metres * this.scale > 38) ?? 50;
    for (const axis of [0, this.up]) {
      for (let at = Math.ceil(extent[axis] / step) * step; at <= extent[axis + 3]; at += step) {
        const [x, y] = this.project([at, at, at]);
        const place = axis === 0 ? { x, y: height + 14, "text-anchor": "middle" } : { x: -5, y: y + 4, "text-anchor": "end" };
        shape(whole, "text", place, String(at).replace("-", "−"));
      }
    }
    shape(whole, "rect", { class: "walls", width, height });
    return {
      title: shape(whole, "text", { y: -6 }),
      cutOff: shape(inside, "path", { class: "cut-off" }),
      safe: shape(inside, "path", { class: "boxes" }),
      taken: shape(inside, "path", { class: "unsafe" }),
      obstacles: obstacles.map((obstacle) => this.drawObstacle(inside, obstacle)),
      path: shape(inside, "path", { class: "path" }),
      marks: shape(whole, "g", {}),
    };
  }

  /**
   * @param {Element} parent
   * @param {Obstacle} obstacle
   */
  drawObstacle(parent, { name, shape: outline, center, size, yaw, solid, extent }) {
    const fromAbove = this.up === 1;
    const [width, height] = (fromAbove ? size : [extent[3] - extent[0], size[2]]).map((metres) => metres * this.scale);
    const drawn = shape(parent, "rect", {
      class: solid ? "obstacle" : "obstacle keep-out",
      x: -width / 2,
      y: -height / 2,
      width,
      height,
      rx: fromAbove && outline === "cylinder" ? width / 2 : 0,
      transform: `translate(${this.project(center).join(" ")}) rotate(${fromAbove ? (-yaw * 180) / Math.PI : 0})`,
    });
    shape(drawn, "title", {}, name);
    return drawn;
  }

  /** @param {number[]} point */
  project(point) {
    const { extent } = this.room;
    return [point[0] - extent[0], extent[this.up + 3] - point[this.up]].map((metres) => Math.round(metres * this.scale * 10) / 10);
  }

  /**
   * One path, so that the fill of each box hides the outlines of the others.
   * @param {Extent[]} boxes
   */
  rectangles(boxes) {
    const corners = boxes.map((box) => [...this.project(box), ...this.project(box.slice(3))]);
    return corners.map(([left, bottom, right, top]) => `M${left} ${bottom}H${right}V${top}H${left}Z`).join("");
  }

  /** @param {number[][]} points */
  line(points) {
    let [path, joined] = ["", false];
    for (const point of points) {
      const [x, y] = this.project(point);
      const known = Number.isFinite(x + y);
      if (known) path += joined ? `L${x} ${y}` : `M${x} ${y}h0`;
      joined = known;
    }
    return path;
  }
}
