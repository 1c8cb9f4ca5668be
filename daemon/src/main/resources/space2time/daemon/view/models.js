// The three.js objects of the 3D view. Their frame is the room's, with z up.

/** The drone is drawn larger than life, or it would be a dot. */
const DRONE_ZOOM = 3;
const SLATE = "#46535f";

/**
 * A material that lets what is behind it show.
 * @param {string} color
 * @param {number} opacity
 */
export function tint(color, opacity) {
  return new THREE.MeshBasicMaterial({ color, opacity, transparent: true, depthWrite: false, side: THREE.DoubleSide });
}

/**
 * Floor, grid and walls. Only the far walls are drawn, so none hides the room.
 * @param {Extent} extent
 */
export function shellModel(extent) {
  const faces = ["#e9edf1", "#e9edf1", "#e2e7ec", "#e2e7ec", "#f6f8fa", "#ffffff"];
  const paints = faces.map((color) => new THREE.MeshBasicMaterial({ color, side: THREE.BackSide, depthWrite: false }));
  const walls = outlined(new THREE.BoxGeometry(), paints, "#8c9aa8", 0.6);
  walls.renderOrder = -1;
  fit(walls, extent);
  const [x0, y0, z, x1, y1] = extent;
  const step = Math.max(x1 - x0, y1 - y0) > 40 ? 5 : 1;
  const ends = [];
  for (let x = Math.ceil(x0 / step) * step; x < x1; x += step) ends.push(x, y0, z, x, y1, z);
  for (let y = Math.ceil(y0 / step) * step; y < y1; y += step) ends.push(x0, y, z, x1, y, z);
  const grid = new THREE.BufferGeometry().setAttribute("position", new THREE.Float32BufferAttribute(ends, 3));
  return new THREE.Group().add(walls, new THREE.LineSegments(grid, new THREE.LineBasicMaterial({ color: "#d5dbe1" })));
}

/**
 * @param {Obstacle} obstacle
 * @param {Extent} room what lies outside it is cut away
 */
export function obstacleModel({ shape: outline, center, size, yaw, solid, extent }, room) {
  const [bottom, top] = [Math.max(extent[2], room[2]), Math.min(extent[5], room[5])];
  const geometry = outline === "box" ? new THREE.BoxGeometry() : new THREE.CylinderGeometry(0.5, 0.5, 1, 32).rotateX(Math.PI / 2);
  const paint = solid
    ? new THREE.MeshLambertMaterial({ color: "#93a3b3", opacity: top - bottom > 1.2 ? 0.5 : 0.8, transparent: true, depthWrite: false })
    : tint("#c01616", 0.06);
  const model = outlined(geometry, paint, solid ? SLATE : "#c01616", 0.7);
  model.position.set(center[0], center[1], (bottom + top) / 2);
  model.scale.set(size[0], size[1], top - bottom);
  model.rotation.z = yaw;
  model.visible = top > bottom;
  const walls = [0, 1, 3, 4].map((face) => {
    const inward = face < 3 ? 1 : -1;
    return new THREE.Plane(new THREE.Vector3().setComponent(face % 3, inward), 0.002 - inward * room[face]);
  });
  paint.clippingPlanes = walls;
  /** @type {import("three").LineSegments<any, import("three").Material>} */ (model.children[0]).material.clippingPlanes = walls;
  return model;
}

/**
 * A quadrotor whose nose points along +x.
 * @param {string} color
 * @param {number} radius
 */
export function droneModel(color, radius) {
  // It is drawn last and over all else, so that nothing hides it.
  const paint = new THREE.MeshLambertMaterial({ color, transparent: true, depthTest: false });
  const model = new THREE.Group();
  model.renderOrder = 1;
  for (const turn of [1, 3, 5, 7].map((eighths) => (eighths * Math.PI) / 4)) {
    const arm = new THREE.BoxGeometry(0.65, 0.1, 0.1).translate(0.32, 0, 0);
    const rotor = new THREE.TorusGeometry(0.32, 0.06, 6, 16).translate(0.65, 0, 0.1);
    model.add(new THREE.Mesh(arm.rotateZ(turn), paint), new THREE.Mesh(rotor.rotateZ(turn), paint));
  }
  const nose = new THREE.ConeGeometry(0.24, 1.5, 12).rotateZ(-Math.PI / 2).translate(0.55, 0, 0);
  model.add(new THREE.Mesh(nose, paint));
  model.scale.setScalar(DRONE_ZOOM * Math.max(0.06, radius));
  return model;
}

/**
 * A box for {@link fit}.
 * @param {string} color
 * @param {number} opacity of its faces
 */
export function boxModel(color, opacity) {
  return outlined(new THREE.BoxGeometry(), tint(color, opacity), color, 0.8);
}

/**
 * Stretches a unit box over an extent, or hides it if there is none.
 * @param {import("three").Object3D} box
 * @param {Extent | undefined} extent
 */
export function fit(box, extent) {
  box.visible = extent !== undefined;
  for (let axis = 0; extent && axis < 3; axis++) {
    box.position.setComponent(axis, (extent[axis] + extent[axis + 3]) / 2);
    box.scale.setComponent(axis, Math.max(1e-3, extent[axis + 3] - extent[axis]));
  }
}

/**
 * A line for {@link trace}.
 * @param {string} color
 * @param {number} linewidth in pixels
 * @param {import("three/addons/lines/LineMaterial.js").LineMaterialParameters} [more]
 */
export function lineModel(color, linewidth, more) {
  return new THREE.LineSegments2(undefined, new THREE.LineMaterial({ color, linewidth, dashSize: 0.06, gapSize: 0.06, ...more }));
}

/**
 * Leads a line through points. An unknown one breaks it.
 * @param {ReturnType<typeof lineModel>} line
 * @param {number[][]} points
 */
export function trace(line, points) {
  const ends = [];
  for (let i = 1; i < points.length; i++) {
    const length = Math.hypot(...points[i].map((at, axis) => at - points[i - 1][axis]));
    if (length > 0) ends.push(...points[i - 1], ...points[i]);
  }
  line.visible = ends.length > 0;
  if (!line.visible) return;
  // A geometry keeps the number of segments with which it was first drawn.
  line.geometry.dispose();
  line.geometry = new THREE.LineSegmentsGeometry().setPositions(ends);
  if (line.material.dashed) line.computeLineDistances();
}

/**
 * A level sheet for {@link spread}. The stencil keeps overlapping boxes from darkening it.
 * @param {string} color
 */
export function sheetModel(color) {
  const once = { stencilWrite: true, stencilRef: 1, stencilFunc: THREE.NotEqualStencilFunc, stencilZPass: THREE.ReplaceStencilOp };
  return new THREE.Mesh(new THREE.BufferGeometry(), Object.assign(tint(color, 0.3), once));
}

/**
 * Makes a sheet the cut through boxes at a height.
 * @param {import("three").Mesh} sheet
 * @param {Extent[]} boxes
 * @param {number} z
 */
export function spread(sheet, boxes, z) {
  const corners = boxes
    .filter((box) => box[2] <= z && z <= box[5])
    .flatMap(([x0, y0, , x1, y1]) => [x0, y0, z, x1, y0, z, x1, y1, z, x0, y0, z, x1, y1, z, x0, y1, z]);
  sheet.geometry.dispose();
  sheet.geometry = new THREE.BufferGeometry().setAttribute("position", new THREE.Float32BufferAttribute(corners, 3));
}

/**
 * @param {import("three").BufferGeometry} geometry
 * @param {import("three").Material | import("three").Material[]} paint
 * @param {string} color of its edges
 * @param {number} opacity of its edges
 */
function outlined(geometry, paint, color, opacity) {
  const ink = new THREE.LineBasicMaterial({ color, opacity, transparent: true, depthWrite: false });
  return new THREE.Mesh(geometry, paint).add(new THREE.LineSegments(new THREE.EdgesGeometry(geometry, 30), ink));
}
