import { byId, element, quantity, setText } from "./dom.js";
import { AXES, scene } from "./ticks.js";

const [INK, BLUE, ORANGE, PURPLE, GREY] = ["#14202b", "#0b5cad", "#b94700", "#7a3fa8", "#5b6875"];

/** Lines differ in their dashes, and so need no colour. */
const STYLES = {
  solid: { stroke: BLUE, width: 1.7, dash: [] },
  dashed: { stroke: ORANGE, width: 1.5, dash: [6, 3] },
  dotted: { stroke: PURPLE, width: 2, dash: [2, 3] },
};

/**
 * @typedef {[field: string, label: string, style: keyof typeof STYLES]} Line
 * @typedef {{title: string, digits: number, span: number[], level?: [string, number], lines: Line[]}} Chart
 */

/**
 * @param {string} title
 * @param {string} control
 * @param {number[]} span
 * @returns {Chart}
 */
function commandChart(title, control, span, digits = 2) {
  return { title, digits, span,
    lines: [[`command_${control}`, "sent", "solid"], [`nominal_${control}`, "asked", "dashed"], [`other_command_${control}`, "replay", "dotted"]] };
}

/** @returns {Chart[]} */
function listCharts() {
  const tilts = [-scene.pitchMax, scene.pitchMax];
  const thrusts = [scene.thrustMin, scene.thrustMax];
  /** @type {Record<string, Chart>} */
  const { value, wind, tau, rate, clearance } = {
    value: { title: "Value", digits: 2, span: [0, 0.4], level: ["margin", scene.margin],
      lines: [["value", "V", "solid"], ["other_value", "replay", "dotted"]] },
    wind: { title: "Wind, m/s²", digits: 2, span: [-scene.windMax, scene.windMax], level: ["bound", scene.windMax],
      lines: AXES.map((axis, i) => [`wind_${axis}`, axis, /** @type {const} */ (["solid", "dashed", "dotted"])[i]]) },
    tau: { title: "Time to return, s", digits: 2, span: [0, scene.windMax / scene.windRateMax],
      lines: [["time_to_return", "τ", "solid"], ["other_time_to_return", "replay", "dotted"]] },
    rate: { title: "Rate, m/s³", digits: 1, span: [0, scene.room ? 1 : scene.windRateMax],
      lines: [["rate_seen", "seen", "solid"], ["rate_assumed", "assumed", "dashed"]] },
    clearance: { title: "Clearance, m", digits: 2, span: [0, 0.4], lines: [["clearance", "", "solid"]] },
  };
  if (!scene.room) {
    return [value, wind, commandChart("Pitch, rad", "pitch", tilts), tau, rate, commandChart("Thrust", "thrust", thrusts, 1)];
  }
  const lift = commandChart("Lift, m/s²", "lift", thrusts.map((thrust) => thrust - scene.hoverThrust), 1);
  return [value, wind, commandChart("Tilt x", "pitch", tilts), commandChart("Tilt y", "tilt_y", tilts), clearance, tau, rate, lift];
}

/**
 * Makes a plot that fills a new card, and follows its size.
 * @param {HTMLElement} parent
 * @param {HTMLElement} caption
 * @param {Omit<import("uplot").Options, "width" | "height">} options
 * @param {string} unit of the horizontal axis
 */
export function plotCard(parent, caption, options, unit) {
  const frame = element("div", "plot");
  parent.append(element("figure", "card", caption, frame));
  const look = { stroke: GREY, font: "11px system-ui, sans-serif", grid: { stroke: "#e8ecf0", width: 1 }, ticks: { show: false }, gap: 3 };
  /** @type {import("uplot").Axis[]} */
  const axes = [
    { ...look, size: 20, space: 56, values: (_, splits) => splits.map((value) => `${value} ${unit}`) },
    { ...look, size: 40, space: 22, ...options.axes?.[1] },
  ];
  const size = () => ({ width: frame.clientWidth, height: frame.clientHeight });
  const plot = new uPlot({ ...size(), legend: { show: false }, padding: [6, 14, 0, 0], ...options, axes }, [], frame);
  new ResizeObserver(() => plot.setSize(size())).observe(frame);
  return plot;
}

/** The plots against time. Ticks on which the filter stepped in are shaded in each. */
export class Plots {
  /**
   * @param {import("./ticks.js").Ticks} ticks
   * @param {(seconds: number) => void} [seek] makes the plots zoom, and answer a click
   */
  constructor(ticks, seek) {
    this.ticks = ticks;
    this.seconds = 0;
    this.charts = listCharts().map((chart) => this.build(chart, seek));
  }

  /**
   * Plots the ticks as they now are.
   * @param {number} min
   * @param {number} max
   */
  draw(min, max) {
    const { columns } = this.ticks;
    for (const { plot, lines } of this.charts) {
      const series = lines.map(([field]) => columns[field].map((value) => (Number.isNaN(value) ? null : value)));
      plot.setData([columns.clock, ...series.reverse()], false);
      // A batch takes effect at once, so that `reveal` sees the new scale.
      plot.batch(() => plot.setScale("x", { min, max }));
    }
  }

  /**
   * Plots another drone's ticks, at the same zoom.
   * @param {import("./ticks.js").Ticks} ticks
   */
  follow(ticks) {
    const { min, max } = this.charts[0].plot.scales.x;
    this.ticks = ticks;
    this.draw(min ?? 0, max ?? 1);
  }

  /**
   * Turns the page, at the same zoom, if a time is not on it.
   * @param {number} seconds
   */
  reveal(seconds) {
    const { min = 0, max = 0 } = this.charts[0].plot.scales.x;
    if (seconds >= min && seconds <= max) return;
    const from = Math.max(0, seconds - (max - min) / 4);
    for (const { plot } of this.charts) plot.setScale("x", { min: from, max: from + max - min });
  }

  /** @param {import("./ticks.js").Tick} tick */
  show(tick) {
    this.seconds = tick.get("clock");
    for (const { plot, lines, readings, digits, needle } of this.charts) {
      lines.forEach(([field], i) => setText(readings[i], quantity(tick.get(field), digits)));
      this.moveNeedle(plot, needle);
    }
  }

  /**
   * @param {Chart} chart
   * @param {(seconds: number) => void} [seek]
   */
  build(chart, seek) {
    const lines = chart.lines.filter(([field]) => field in this.ticks.columns);
    const readings = lines.map(() => element("b", ""));
    const keys = lines.map(([, label, style], i) => element("span", `key ${style}`, label, readings[i]));
    const needle = element("div", "needle");
    const [low, high] = chart.span;
    const pad = 0.1 * (high - low);
    const plot = plotCard(
      byId("plots"),
      element("figcaption", "", element("h2", "", chart.title), ...keys),
      {
        // The first line is drawn last, so the others show only where they depart from it.
        series: [{}, ...lines.map(([, , style]) => ({ ...STYLES[style], points: { show: false } })).reverse()],
        scales: {
          x: { time: false },
          y: { range: (_, min, max) => [Math.min(low, min ?? low) - pad, Math.max(high, max ?? high) + pad] },
        },
        cursor: { show: Boolean(seek), y: false, points: { show: false }, drag: { dist: 6 }, sync: { key: "flight" } },
        hooks: {
          drawClear: [(drawn) => this.shadeInterventions(drawn)],
          draw: [(drawn) => drawLevel(drawn, chart), (drawn) => this.moveNeedle(drawn, needle)],
        },
      },
      "s",
    );
    if (seek) {
      plot.over.append(needle);
      plot.over.addEventListener("click", (event) => seek(plot.posToVal(event.offsetX, "x")));
    }
    return { plot, lines, readings, digits: chart.digits, needle };
  }

  /**
   * @param {import("uplot")} plot
   * @param {HTMLElement} needle
   */
  moveNeedle(plot, needle) {
    const { min = 0, max = 0 } = plot.scales.x;
    needle.hidden = !(this.seconds >= min && this.seconds <= max);
    needle.style.left = `${(100 * (this.seconds - min)) / (max - min)}%`;
  }

  /** @param {import("uplot")} plot */
  shadeInterventions(plot) {
    const { ctx, bbox } = plot;
    const rowAt = (/** @type {number} */ pixel) => this.ticks.rowAt(plot.posToVal(pixel, "x", true));
    const end = Math.min(bbox.left + bbox.width, plot.valToPos(this.ticks.columns.clock.at(-1) ?? 0, "x", true));
    ctx.save();
    for (let pixel = bbox.left; pixel < end; pixel++) {
      const [first, last] = [rowAt(pixel), rowAt(pixel + 1)];
      let count = 0;
      for (let row = first; row <= last; row++) count += last > 0 && this.ticks.intervened(row) ? 1 : 0;
      if (count === 0) continue;
      ctx.fillStyle = ORANGE;
      ctx.globalAlpha = (0.13 * count) / (last - first + 1);
      ctx.fillRect(pixel, bbox.top, 1, bbox.height);
      ctx.globalAlpha = 1;
      ctx.fillRect(pixel, bbox.top + bbox.height - 3 * uPlot.pxRatio, 1, 3 * uPlot.pxRatio);
    }
    ctx.restore();
  }
}

/**
 * Draws a chart's labelled level, and its mirror image if the chart is symmetric.
 * @param {import("uplot")} plot
 * @param {Chart} chart
 */
function drawLevel(plot, { level, span }) {
  if (!level) return;
  const { ctx, bbox } = plot;
  const heights = (span[0] < 0 ? [1, -1] : [1]).map((sign) => Math.round(plot.valToPos(sign * level[1], "y", true)));
  ctx.save();
  ctx.fillStyle = INK;
  for (const y of heights) ctx.fillRect(bbox.left, y, bbox.width, 1);
  ctx.font = `${10 * uPlot.pxRatio}px system-ui, sans-serif`;
  ctx.textAlign = "left";
  ctx.textBaseline = "top";
  Object.assign(ctx, { strokeStyle: "#fff", lineWidth: 3 * uPlot.pxRatio, lineJoin: "round" });
  ctx.setLineDash([]);
  ctx.strokeText(level[0], bbox.left + 4, heights[0] + 4);
  ctx.fillText(level[0], bbox.left + 4, heights[0] + 4);
  ctx.restore();
}
