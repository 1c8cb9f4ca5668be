import { assign, byId, element, quantity, setText, words } from "./dom.js";
import { plotCard } from "./plots.js";
import { Ticks, lastAtMost, scene } from "./ticks.js";
import { View } from "./view.js";

/** A safe set from further back than this is marked as not the present one. */
const SLICE_FRESH_S = 0.25;
/** More than this many seconds of flight make a plot a blur. */
const PLOTTED_S = 60;
const UNKNOWN = -(2 ** 31);

const report = /** @type {FlightReport} */ (scene.report);
const films = await Promise.all(report.drones.map((drone) => unzip(drone.slices)));
const fleet = await Promise.all(report.drones.map(async (drone) => unpackTicks(drone.columns, await unzip(drone.ticks))));
// All drones share one clock.
const [ticks] = fleet;
const { clock } = ticks.columns;
const view = new View(fleet, (seconds) => seek(ticks.rowAt(seconds)), showDrone);
const scrubber = /** @type {HTMLInputElement} */ (byId("scrubber"));
let shownRow = 0;
let frame = 0;

/** @param {string} base64 */
async function unzip(base64) {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = text.charCodeAt(i);
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"));
  return new Int8Array(await new Response(stream).arrayBuffer());
}

/**
 * @param {DroneReport["columns"]} layout
 * @param {Int8Array} bytes
 */
function unpackTicks(layout, bytes) {
  /** @type {Record<string, number[]>} */
  const columns = {};
  let at = 0;
  for (const { name, step } of layout) {
    const column = (columns[name] = new Array(report.rows));
    for (let row = 0, steps = 0; row < report.rows; row++) {
      let zigzag = 0;
      for (let shift = 0, more = true; more; shift += 7) {
        more = bytes[at] < 0;
        zigzag |= (bytes[at++] & 0x7f) << shift;
      }
      steps = (steps + ((zigzag >>> 1) ^ -(zigzag & 1))) | 0;
      column[row] = steps === UNKNOWN ? NaN : steps * step;
    }
  }
  return new Ticks({ ...columns, clock: columns.time });
}

/** @param {number} row */
function seek(row) {
  shownRow = Math.max(0, Math.min(ticks.length - 1, row));
  view.plots.reveal(clock[shownRow]);
  const indices = report.drones.map((drone) => lastAtMost(drone.sliceRows, shownRow));
  view.arena.showSafeSets(
    indices.map((index, drone) => {
      const size = films[drone].length / report.drones[drone].sliceRows.length;
      return films[drone].subarray(index * size, (index + 1) * size);
    }),
  );
  view.show(shownRow);
  const sliceS = clock[report.drones[view.selected].sliceRows[indices[view.selected]]];
  const old = clock[shownRow] - sliceS > SLICE_FRESH_S;
  byId("arena").classList.toggle("old-slice", old);
  setText(byId("arena-note"), old ? `Safe set as it was at ${quantity(sliceS, 2, "s")}` : "");
  setText(byId("time"), quantity(clock[shownRow], 2, "s"));
  scrubber.value = String(shownRow);
}

/** @param {boolean} playing */
function play(playing) {
  cancelAnimationFrame(frame);
  frame = 0;
  setText(byId("play"), playing ? "Pause" : "Play");
  const originS = clock[shownRow < ticks.length - 1 ? shownRow : 0] - performance.now() / 1000;
  const advance = () => {
    seek(ticks.rowAt(originS + performance.now() / 1000));
    if (shownRow < ticks.length - 1) frame = requestAnimationFrame(advance);
    else play(false);
  };
  if (playing) advance();
}

/** @param {number} row */
function pauseAt(row) {
  play(false);
  seek(row);
}

/** @param {Episode} episode */
function describe(episode) {
  if (episode.kind === "failsafe") {
    const { cause, action } = scene.failsafes[episode.name];
    return [`Failsafe: ${words(episode.name)}`, `${words(cause)}. Action: ${action}.`];
  }
  const [tilt, thrust] = scene.room ? ["Tilt", "lift"] : ["Pitch", "thrust"];
  const { leastValue, pitchChange, thrustChange, wind } = episode;
  return [
    words(episode.name),
    `Least value ${quantity(leastValue ?? NaN, 2)}, wind up to ${quantity(wind ?? NaN, 2, "m/s²")}. ` +
      `${tilt} changed by up to ${quantity(pitchChange ?? NaN, 2, "rad")}, ${thrust} by ${quantity(thrustChange ?? NaN, 2)}.`,
  ];
}

/** @param {Episode[]} episodes */
function listEpisodes(episodes) {
  for (const episode of episodes) {
    const cells = [quantity(episode.startS, 2, "s"), quantity(episode.durationS, 2, "s"), ...describe(episode)];
    const button = element("button", episode.kind, ...cells.map((cell) => element("span", "", cell)));
    button.addEventListener("click", () => {
      pauseAt(episode.row);
      scrollTo({ top: 0 });
    });
    byId("episodes").append(button);
  }
  if (episodes.length === 0) setText(byId("episodes"), "There were none.");
}

/** @param {Histogram} histogram */
function plotHistogram({ title, binMs, counts, percentilesMs }) {
  const keys = Object.entries(percentilesMs).map(([name, ms]) => element("span", "key", name, element("b", "", quantity(ms, 2))));
  const top = 10 ** Math.ceil(Math.log10(Math.max(...counts) + 1));
  const plot = plotCard(
    byId("histograms"),
    element("figcaption", "", element("h2", "", `${title}, ms`), ...keys),
    {
      series: [{}, { fill: "#0b5cad", width: 0, points: { show: false }, paths: uPlot.paths.bars?.({ size: [0.85], align: 1 }) }],
      scales: { x: { time: false, range: [0, binMs * counts.length] }, y: { distr: 3, range: () => [0.5, top] } },
      axes: [{}, { size: 52, splits: [1, 10, 100, 1e3, 1e4, 1e5, 1e6, 1e7].filter((count) => count <= top), filter: (_, all) => all }],
      cursor: { show: false },
    },
    "ms",
  );
  plot.setData([counts.map((_, bin) => bin * binMs), counts.map((count) => count || null)]);
}

/** Fills all that is about the selected drone. */
function showDrone() {
  const drone = report.drones[view.selected];
  for (const id of ["facts", "notes", "episodes", "histograms"]) byId(id).replaceChildren();
  for (const [name, value] of Object.entries(drone.facts)) {
    byId("facts").append(element("div", "", element("dt", "", name), element("dd", "", value)));
  }
  byId("notes").append(...report.warnings.map((warning) => element("p", "alarm", warning)));
  if (drone.overlay) byId("notes").append(element("p", "overlay", drone.overlay));
  document.body.classList.toggle("overlaid", Boolean(drone.overlay));
  listEpisodes(drone.episodes);
  drone.histograms.forEach(plotHistogram);
  view.arena.showPath(view.ticks);
}

showDrone();
const stops = Math.ceil((ticks.length - 1) / report.sliceStride);
assign(scrubber, { max: stops * report.sliceStride, step: report.sliceStride });
scrubber.addEventListener("input", () => pauseAt(Number(scrubber.value)));
byId("play").addEventListener("click", () => play(frame === 0));
byId("back").addEventListener("click", () => pauseAt(shownRow - 1));
byId("forward").addEventListener("click", () => pauseAt(shownRow + 1));
view.plots.draw(clock[0], Math.max(clock[0] + 1, Math.min(clock[0] + PLOTTED_S, clock[ticks.length - 1])));
seek(report.drones[0].episodes[0]?.row ?? 0);
document.body.classList.add("ready");
