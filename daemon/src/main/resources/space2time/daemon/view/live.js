import { byId, quantity, setText } from "./dom.js";
import { Ticks, scene } from "./ticks.js";
import { View } from "./view.js";

const PLOTTED_S = 30;
const POLL_MS = 80;
const STALE_MS = 700;
const TIMEOUT_MS = 3000;
const FIELDS = Object.keys(scene.fields);

const ticks = new Ticks(Object.fromEntries(["clock", ...FIELDS].map((field) => [field, []])));
const view = new View(ticks);
let lastTick = 0;
let freshAtMs = performance.now();
let run = "";
let toastTimer = 0;

/** Moves the token out of the address bar, where a projector would show it. */
function takeToken() {
  if (!/^#\w+$/.test(location.hash)) return;
  sessionStorage.setItem("token", location.hash.slice(1));
  history.replaceState(null, "", location.pathname);
}

/** @param {string} path */
function request(path, method = "GET") {
  const headers = { Authorization: `Bearer ${sessionStorage.getItem("token")}` };
  return fetch(path, { method, headers, signal: AbortSignal.timeout(TIMEOUT_MS) });
}

/**
 * Reads a feed for ever, one request at a time, so that a connection is always left for a command.
 * @param {() => string} path
 * @param {(response: Response) => Promise<void>} take
 * @param {number} pauseMs
 */
async function poll(path, take, pauseMs) {
  for (;;) {
    try {
      const response = await request(path());
      if (response.ok) await take(response);
    } catch (error) {
      // The page goes stale by itself. Only an error that is not the network's is worth a report.
      if (!(error instanceof TypeError || error instanceof DOMException)) reportError(error);
    }
    await new Promise((resolve) => setTimeout(resolve, pauseMs));
  }
}

/** @param {Response} response */
async function takeTicks(response) {
  const values = new Float64Array(await response.arrayBuffer());
  if (values.length === 0) return;
  for (let at = 0; at < values.length; at += 1 + FIELDS.length) {
    lastTick = values[at];
    ticks.columns.clock.push(lastTick / scene.controlHz);
    FIELDS.forEach((field, i) => ticks.columns[field].push(values[at + 1 + i]));
  }
  ticks.deriveRates();
  const nowS = lastTick / scene.controlHz;
  const expired = ticks.rowAt(nowS - PLOTTED_S);
  for (const column of Object.values(ticks.columns)) column.splice(0, expired);
  // The first answer may be the last words of a pipeline that has hung.
  if (ticks.length > values.length / (1 + FIELDS.length) || expired > 0) freshAtMs = performance.now();
  view.plots.draw(Math.max(0, nowS - PLOTTED_S), Math.max(PLOTTED_S, nowS));
  view.show(ticks.length - 1);
  showFreshness();
}

/** @param {Response} response */
async function takeStatus(response) {
  const status = await response.json();
  if (run && run !== status.run) location.reload();
  run = status.run;
  byId("view-only").hidden = status.authorized;
  setText(byId("drone-status"), status.drone);
  setText(byId("mocap-status"), status.mocap);
}

function showFreshness() {
  const ageMs = performance.now() - freshAtMs;
  const stale = ageMs > STALE_MS || ticks.length === 0;
  document.body.classList.toggle("stale", stale);
  setText(byId("stale-for"), quantity(ageMs / 1000, 0, "s"));
  const tick = ticks.at(ticks.length - 1);
  byId("takeoff").toggleAttribute("disabled", stale || tick.choice("phase") !== "idle");
  byId("land").toggleAttribute("disabled", !stale && !tick.powered && tick.choice("phase") !== "preflight");
}

/** @param {string} text */
function toast(text, failed = true) {
  const note = byId("toast");
  setText(note, text);
  note.className = failed ? "alarm" : "";
  note.hidden = false;
  clearTimeout(toastTimer);
  toastTimer = window.setTimeout(() => (note.hidden = true), failed ? 10000 : 2000);
}

/**
 * @param {string} name
 * @param {string} label
 */
async function command(name, label) {
  try {
    const response = await request(`command/${name}`, "POST");
    toast(`${label}. ${await response.text()}`, !response.ok);
  } catch {
    toast(`${label}. The daemon did not answer, and may not have received it.`);
  }
}

takeToken();
addEventListener("hashchange", takeToken);
for (const name of ["takeoff", "land", "stop"]) {
  byId(name).addEventListener("click", () => command(name, byId(name).textContent ?? ""));
}
view.arena.svg.addEventListener("click", (event) => {
  const { x, z } = view.arena.locate(event);
  if (!ticks.at(ticks.length - 1).powered) toast("Take off before setting a goal.");
  else command(`goto?x=${x.toFixed(3)}&z=${z.toFixed(3)}`, `Goal at ${quantity(x, 2)}, ${quantity(z, 2, "m")}`);
});
setText(byId("arena-note"), "In flight, click to set a goal");
byId("hardware").hidden = false;
setInterval(showFreshness, STALE_MS / 3);
poll(() => `feed/ticks?after=${lastTick}`, takeTicks, POLL_MS);
poll(() => "feed/status", takeStatus, 1000);
poll(
  () => "feed/safe-set",
  async (response) => view.arena.showSafeSet(new Int8Array(await response.arrayBuffer())),
  POLL_MS,
);
