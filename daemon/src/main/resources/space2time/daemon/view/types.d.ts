import "uplot";

declare global {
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
    report?: FlightReport;
  }

  /** Written by Report.java. */
  interface FlightReport {
    facts: Record<string, string>;
    warnings: string[];
    /** What was changed for the replay that lies over the flight. */
    overlay?: string;
    rows: number;
    columns: { name: string; step: number }[];
    /** Gzip in base64, of the layouts in TickColumns.java and SafeSetSlicer.java. */
    ticks: string;
    slices: string;
    sliceRows: number[];
    sliceStride: number;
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
