import { element, setText } from "./dom.js";
import { boxModel, droneModel, fit, lineModel, obstacleModel, sheetModel, shellModel, spread, trace } from "./models.js";
import { scene } from "./ticks.js";

const FIELD_OF_VIEW_DEG = 30;
/** The length of the arrow of a wind at its bound. */
const WIND_ARROW_M = 0.7;
const SAFE_GREEN = "#17795a";

/** A room in WebGL. It is drawn only when something has changed, and at most once a frame. */
export class OrbitView {
  /**
   * The view, or nothing in a browser without WebGL.
   * @param {HTMLElement} parent
   * @param {Room} room
   */
  static open(parent, room) {
    const canvas = document.createElement("canvas");
    const context = canvas.getContext("webgl2", { antialias: true, stencil: true });
    return context ? new OrbitView(parent, room, new THREE.WebGLRenderer({ canvas, context, stencil: true })) : undefined;
  }

  /**
   * @param {HTMLElement} parent
   * @param {Room} room
   * @param {import("three").WebGLRenderer} renderer
   */
  constructor(parent, room, renderer) {
    this.parent = parent;
    this.room = room;
    this.renderer = renderer;
    renderer.localClippingEnabled = true;
    renderer.setClearColor("#f6f8fa");
    parent.append(renderer.domElement);
    const sun = new THREE.DirectionalLight("#fff", 1.5);
    sun.position.set(-1, -2, 4);
    this.path = lineModel("#9db4cb", 1);
    this.gaps = lineModel("#c01616", 5);
    this.safeBox = boxModel(SAFE_GREEN, 0.07);
    this.sheets = [sheetModel(SAFE_GREEN), sheetModel("#e0a000")];
    this.world = new THREE.Scene().add(new THREE.AmbientLight("#fff", 1.7), sun, shellModel(room.extent));
    this.world.add(this.path, this.gaps, this.safeBox, ...this.sheets, ...room.obstacles.map((obstacle) => obstacleModel(obstacle, room.extent)));
    trace(this.path, []);
    /** @type {ReturnType<OrbitView["addDrone"]>[]} */
    this.drones = [];
    /** @type {HTMLElement[]} */
    this.labels = [];
    /** @type {RoomFrame} */
    this.frame = { cut: [0, 0, 0], safe: [], drones: [] };
    this.changed = true;
    this.request = 0;

    this.camera = new THREE.PerspectiveCamera(FIELD_OF_VIEW_DEG, 1, 0.05, 4000);
    this.camera.up.set(0, 0, 1);
    this.controls = new THREE.OrbitControls(this.camera, renderer.domElement);
    this.controls.maxPolarAngle = Math.PI / 2;
    this.controls.addEventListener("change", () => this.schedule());
    this.moved = false;
    this.controls.addEventListener("start", () => (this.moved = true));
    parent.addEventListener("dblclick", () => this.frameRoom());
    renderer.domElement.addEventListener("webglcontextrestored", () => this.schedule());
    new ResizeObserver(() => this.resize()).observe(parent);
  }

  /** @param {number[][]} path */
  showPath(path) {
    trace(this.path, path);
    this.schedule();
  }

  /** @param {RoomFrame} frame */
  draw(frame) {
    this.frame = frame;
    this.changed = true;
    this.schedule();
  }

  schedule() {
    this.request ||= requestAnimationFrame(() => {
      this.request = 0;
      this.render();
    });
  }

  resize() {
    const [width, height] = [this.parent.clientWidth, this.parent.clientHeight].map((px) => Math.max(1, px));
    this.renderer.setPixelRatio(Math.min(2, devicePixelRatio));
    this.renderer.setSize(width, height, false);
    this.camera.aspect = width / height;
    this.camera.updateProjectionMatrix();
    if (!this.moved) this.frameRoom();
    this.render();
  }

  /** Looks down on the room from its -y side, from as near as shows all its corners. */
  frameRoom() {
    const { extent } = this.room;
    const { camera, controls } = this;
    const corners = [0, 1, 2, 3, 4, 5, 6, 7].map((bits) => [0, 1, 2].map((axis) => extent[axis + 3 * ((bits >> axis) & 1)]));
    const seen = (/** @type {number[]} */ corner) => {
      const { x, y } = new THREE.Vector3(...corner).project(camera);
      return Math.max(Math.abs(x), Math.abs(y)) < 0.99;
    };
    controls.target.set((extent[0] + extent[3]) / 2, (extent[1] + extent[4]) / 2, 0.6 * extent[2] + 0.4 * extent[5]);
    const toCamera = new THREE.Vector3(0.3, -0.78, 0.55);
    let distance = Math.hypot(...[0, 1, 2].map((axis) => extent[axis + 3] - extent[axis]));
    for (let step = 0; step === 0 || (step < 200 && !corners.every(seen)); step++, distance *= 1.02) {
      camera.position.copy(controls.target).addScaledVector(toCamera, distance);
      controls.update();
      camera.updateMatrixWorld();
    }
    this.moved = false;
  }

  render() {
    const { cut, safe, safeBox, cutOff, gaps = [], drones } = this.frame;
    if (this.changed) {
      this.changed = false;
      fit(this.safeBox, safeBox);
      spread(this.sheets[0], cutOff ? safe : [], cut[2]);
      spread(this.sheets[1], cutOff ?? [], cut[2]);
      trace(this.gaps, gaps.flatMap(({ from, to }) => [from, to, [NaN, NaN, NaN]]));
      drones.forEach((drone, i) => this.moveDrone((this.drones[i] ??= this.addDrone(drone.color)), drone));
    }
    this.renderer.render(this.world, this.camera);
    const [x0, y0, floor, x1, y1] = this.room.extent;
    this.label([
      ["+x", [x1, (y0 + y1) / 2, floor], "#5b6875"],
      ["+y", [(x0 + x1) / 2, y1, floor], "#5b6875"],
      ...drones.map(({ name, position, color }) => /** @type {const} */ ([name, position, color])),
      ...gaps.map(({ from }, i) => /** @type {const} */ ([String(i + 1), from, "#c01616"])),
    ]);
  }

  /** @param {(readonly [text: string, place: number[], color: string])[]} labels */
  label(labels) {
    labels.forEach(([text, place, color], i) => {
      const label = (this.labels[i] ??= this.parent.appendChild(element("span", "")));
      const { x, y, z } = new THREE.Vector3(...place).project(this.camera);
      setText(label, text);
      label.hidden = !(text && Math.abs(z) < 1);
      Object.assign(label.style, { color, left: `${50 + 50 * x}%`, top: `${50 - 50 * y}%` });
    });
  }

  /** @param {string} color */
  addDrone(color) {
    const parts = {
      body: droneModel(color, this.room.droneRadius),
      plumb: lineModel(color, 1, { opacity: 0.45, transparent: true }),
      trail: lineModel(color, 2),
      filtered: lineModel("#d85800", 5),
      other: lineModel("#b9a0d0", 9, { depthWrite: false }),
      route: lineModel(color, 2, { dashed: true }),
      goal: new THREE.Mesh(new THREE.OctahedronGeometry(0.08), new THREE.MeshBasicMaterial({ color, wireframe: true })),
      wind: new THREE.ArrowHelper(undefined, undefined, 1, "#0097a7"),
      reach: boxModel(color, 0.05),
    };
    parts.filtered.renderOrder = 1;
    parts.filtered.material.depthTest = false;
    this.world.add(...Object.values(parts));
    return parts;
  }

  /**
   * @param {ReturnType<OrbitView["addDrone"]>} parts
   * @param {DroneFrame} drone
   */
  moveDrone(parts, drone) {
    const { position, tilt } = drone;
    for (const [part, place] of /** @type {const} */ ([[parts.body, position], [parts.goal, drone.goal], [parts.wind, position]])) {
      part.visible = place.every(Number.isFinite);
      if (part.visible) part.position.fromArray(place);
    }
    const thrustAxis = new THREE.Vector3(Math.tan(tilt[0]), Math.tan(tilt[1]), 1).normalize();
    parts.body.quaternion.setFromUnitVectors(this.camera.up, thrustAxis);
    parts.body.rotateZ(drone.yaw);
    const wind = new THREE.Vector3(...drone.wind).multiplyScalar(WIND_ARROW_M / scene.windMax).clampLength(0, 2 * WIND_ARROW_M);
    parts.wind.visible &&= wind.length() > 0.12;
    if (parts.wind.visible) {
      parts.wind.setLength(wind.length(), 0.12, 0.08);
      parts.wind.setDirection(wind.normalize());
    }
    trace(parts.plumb, [position, [position[0], position[1], this.room.extent[2]]]);
    for (const line of /** @type {const} */ (["trail", "filtered", "other", "route"])) trace(parts[line], drone[line]);
    fit(parts.reach, drone.reach);
    parts.filtered.material.linewidth = drone.selected ? 5 : 3;
  }
}
