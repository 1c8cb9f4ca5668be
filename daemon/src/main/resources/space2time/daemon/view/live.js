import { byId, quantity, setText } from "./dom.js";
import { AXES, Ticks, scene } from "./ticks.js";
import { View } from "./view.js";

const PLOTTED_S = 30;
const POLL_MS = 80;
const STALE_MS = 700;
const TIMEOUT_MS = 3000;
const FIELDS = Object.keys(scene.fields);
const ROW_LENGTH = 1 + scene.drones.length * FIELDS.length;

const fleet = scene.drones.map(() => new Ticks(Object.fromEntries(["clock", ...FIELDS].map((field) => [field, []]))));
const view = new View(fleet);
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
  // The first answer may be the last words of a pipeline that has hung.
  if (lastTick > 0) freshAtMs = performance.now();
  lastTick = values[values.length - ROW_LENGTH];
  const nowS = lastTick / scene.controlHz;
  fleet.forEach((ticks, drone) => {
    for (let at = 0; at < values.length; at += ROW_LENGTH) {
      ticks.columns.clock.push(values[at] / scene.controlHz);
      FIELDS.forEach((field, i) => ticks.columns[field].push(values[at + 1 + drone * FIELDS.length + i]));
    }
    ticks.derive();
    const expired = ticks.rowAt(nowS - PLOTTED_S);
    for (const column of Object.values(ticks.columns)) column.splice(0, expired);
  });
  view.plots.draw(Math.max(0, nowS - PLOTTED_S), Math.max(PLOTTED_S, nowS));
  view.show(fleet[0].length - 1);
  showFreshness();
}

/** @param {Response} response */
async function takeStatus(response) {
  const status = await response.json();
  if ((run && run !== status.run) || status.edition !== scene.edition) location.reload();
  run = status.run;
  byId("view-only").hidden = status.authorized;
  setText(byId("drone-status"), status.drone);
  setText(byId("mocap-status"), status.mocap);
}

function showFreshness() {
  const ageMs = performance.now() - freshAtMs;
  const stale = ageMs > STALE_MS || lastTick === 0;
  document.body.classList.toggle("stale", stale);
  setText(byId("stale-for"), quantity(ageMs / 1000, 0, "s"));
  const latest = fleet.map((ticks) => ticks.at(ticks.length - 1));
  byId("takeoff").toggleAttribute("disabled", stale || !latest.some((tick) => tick.choice("phase") === "idle"));
  byId("land").toggleAttribute("disabled", !stale && !latest.some((tick) => tick.powered || tick.choice("phase") === "preflight"));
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

/** @param {Record<string, number>} place two coordinates; a third stays as in the present goal */
function setGoal(place) {
  const tick = view.ticks.at(view.ticks.length - 1);
  if (!tick.powered) return toast("Take off before setting a goal.");
  const goal = AXES.map((axis) => [place[axis], tick.get(`goal_${axis}`), tick.get(axis)].find(Number.isFinite) ?? NaN);
  const query = new URLSearchParams(AXES.map((axis, i) => [axis, goal[i].toFixed(3)]));
  if (fleet.length > 1) query.set("drone", scene.drones[view.selected]);
  command(`goto?${query}`, `Goal at ${goal.map((metres) => quantity(metres, 2)).join(", ")}\u00a0m`);
}

/** @param {Response} response */
async function takeSafeSets(response) {
  const bytes = new Int8Array(await response.arrayBuffer());
  const size = bytes.length / fleet.length;
  view.arena.showSafeSets(fleet.map((_, drone) => bytes.subarray(drone * size, (drone + 1) * size)));
}

takeToken();
addEventListener("hashchange", takeToken);
for (const name of ["takeoff", "land", "stop"]) {
  byId(name).addEventListener("click", () => command(name, byId(name).textContent ?? ""));
}
if (fleet.length > 1) {
  for (const name of ["takeoff", "land"]) byId(name).append(" all");
}
view.arena.onPick(setGoal);
setText(byId("arena-note"), scene.room ? "In flight, click the top or side view to set a goal" : "In flight, click to set a goal");
byId("hardware").hidden = false;
setInterval(showFreshness, STALE_MS / 3);
poll(() => `feed/ticks?after=${lastTick}`, takeTicks, POLL_MS);
poll(() => `feed/status?drone=${encodeURIComponent(scene.drones[view.selected])}`, takeStatus, 1000);
poll(() => "feed/safe-set", takeSafeSets, POLL_MS);
