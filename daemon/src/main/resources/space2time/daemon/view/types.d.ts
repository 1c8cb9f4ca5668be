import "uplot";

declare global {
  /** Joined by ThreeJs.java, and present only in a room's page. */
  const THREE: typeof import("three") &
    typeof import("three/addons/controls/OrbitControls.js") &
    typeof import("three/addons/lines/LineMaterial.js") &
    typeof import("three/addons/lines/LineSegments2.js") &
    typeof import("three/addons/lines/LineSegmentsGeometry.js");

  /** [least x, y, z, greatest x, y, z], in metres. */
  type Extent = number[];

  /** Written by RoomSlicer.java. */
  interface Room {
    extent: Extent;
    droneRadius: number;
    /** Two drones stay this far apart along one of the axes. */
    separation: number[];
    obstacles: Obstacle[];
    /** Where the drone's centre may be, without boxes too narrow for the filter. */
    freeBoxes: Extent[];
  }

  interface Obstacle {
    name: string;
    shape: "box" | "cylinder";
    center: number[];
    size: number[];
    yaw: number;
    solid: boolean;
    extent: Extent;
  }

  /** Written by Preview.java. */
  interface Preview {
    summary: string[];
    /** Of a planar site, in base64. */
    slice: string;
    reachable: Extent[];
    cutOff: Extent[];
    gaps: Gap[];
    start: number[];
  }

  interface Gap {
    text: string;
    from: number[];
    to: number[];
  }

  /** What the views of a room draw. Points are [x, y, z], and NaN where unknown. */
  interface RoomFrame {
    /** The top and side views cut the room through this point. */
    cut: number[];
    safe: Extent[];
    /** The parts of that which other drones take up. */
    taken?: Extent[];
    /** The largest box round the selected drone in which it is safe. */
    safeBox?: Extent;
    drones: DroneFrame[];
    /** A preview's space that no route reaches, and its narrow gaps. */
    cutOff?: Extent[];
    gaps?: Gap[];
  }

  interface DroneFrame {
    name: string;
    color: string;
    selected: boolean;
    unseen: boolean;
    position: number[];
    yaw: number;
    tilt: number[];
    /** Accelerations. */
    wind: number[];
    asked: number[];
    sent: number[];
    goal: number[];
    /** Lines, each a list of points that an unknown one breaks. */
    trail: number[][];
    filtered: number[][];
    other: number[][];
    route: number[][];
    /** Where it would stop if it braked now. */
    reach?: Extent;
  }

  interface Box {
    minX: number;
    maxX: number;
    minZ: number;
    maxZ: number;
  }

  /** Written by Scene.java. */
  interface Scene {
    site: string;
    method: string;
    controlHz: number;
    windHz: number;
    margin: number;
    windMax: number;
    windRateMax: number;
    pitchMax: number;
    thrustMin: number;
    thrustMax: number;
    hoverThrust: number;
    drones: string[];
    /** A room has this, and a planar site the next four. */
    room?: Room;
    lattice: { columns: number; rows: number; step: number };
    limits: Box;
    boxes: Box[];
    circles: { x: number; z: number; radius: number }[];
    /** Each tick field, in order, with the labels of its choices or flags. */
    fields: Record<string, string[]>;
    /** The verdicts that count as interventions, and the phases in which the motors may run. */
    intervening: string[];
    powered: string[];
    checks: Record<string, { cause: string; fix: string; restsOn: string[] }>;
    failsafes: Record<string, { cause: string; fix: string; action: string }>;
    /** Of a live page: it changes when furniture has moved. */
    edition?: number;
    report?: FlightReport;
    preview?: Preview;
  }

  /** Written by Report.java. */
  interface FlightReport {
    warnings: string[];
    rows: number;
    sliceStride: number;
    drones: DroneReport[];
  }

  interface DroneReport {
    facts: Record<string, string>;
    /** What was changed for the replay that lies over the flight. */
    overlay?: string;
    columns: { name: string; step: number }[];
    /** Gzip in base64, of the layouts in TickColumns.java and the SafeSetSlicer. */
    ticks: string;
    slices: string;
    sliceRows: number[];
    episodes: Episode[];
    histograms: Histogram[];
  }

  interface Episode {
    row: number;
    startS: number;
    durationS: number;
    kind: "intervention" | "failsafe";
    name: string;
    leastValue?: number;
    pitchChange?: number;
    thrustChange?: number;
    wind?: number;
  }

  interface Histogram {
    title: string;
    binMs: number;
    counts: number[];
    percentilesMs: Record<string, number>;
  }
}
