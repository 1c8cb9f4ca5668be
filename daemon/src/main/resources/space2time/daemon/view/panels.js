import { arrow, assign, byId, element, quantity, setText, words } from "./dom.js";
import { AXES, scene } from "./ticks.js";

/** @typedef {import("./ticks.js").Tick} Tick */

/** Half the side of a gauge, in its SVG's units. */
const GAUGE = 48;
const OLD_TELEMETRY_S = 0.5;
const OLD_POSE_S = 0.15;
const REACHED_M = 0.05;

/** @type {Record<string, string>} */
const PHASE_STORIES = {
  idle: "On the ground, and ready for take-off.",
  preflight: "Running the pre-flight checks.",
  takeoff: "Climbing to the safe set, and learning the hover thrust.",
  landing: "Sinking onto a clear spot.",
  descending: "Sinking in place.",
  landed: "Down, with the motors off.",
  stopped: "The motors are cut.",
};

/** @type {Record<string, [string, string]>} */
const VERDICT_STORIES = {
  filtered: ["Filter stepping in", ""],
  infeasible: ["No safe command", "Sending the one that comes nearest. "],
  outside: ["Outside the value function's domain", "Steering back in. "],
  invalid: ["Invalid input", "Hovering. "],
};

/**
 * Fills the header, the story line, the gauges, the readings and the checks.
 * @param {Tick} tick
 */
export function showPanels(tick) {
  setText(byId("phase"), words(tick.choice("phase")));
  const [tone, headline, detail] = story(tick);
  byId("story").className = tone;
  setText(byId("headline"), headline);
  setText(byId("detail"), detail);
  showGauges(tick);
  showReadings(tick);
  showChecks(tick);
}

/**
 * What matters most on a tick.
 * @param {Tick} tick
 * @returns {[tone: string, headline: string, detail: string]}
 */
export function story(tick) {
  const explain = (/** @type {{cause: string, fix: string}} */ { cause, fix }) => `${words(cause)}: ${fix}.`;
  const [refused, failsafes, failed] = ["refused", "failsafes", "failed_checks"].map((field) => tick.flags(field));
  if (refused.length > 0) return ["alarm", "Take-off refused", explain(scene.checks[refused[0]])];
  if (failsafes.length > 0) {
    const detail = failsafes.map((name) => explain(scene.failsafes[name])).join(" ");
    return ["alarm", `Failsafe: ${failsafes.map(words).join(", ")}`, detail];
  }
  const phase = tick.choice("phase");
  if (phase === "idle" && failed.length > 0) return ["notice", "Not ready", explain(scene.checks[failed[0]])];
  const verdict = tick.choice("verdict");
  const state =
    `Value ${quantity(tick.get("value"), 2)} against a margin of ${quantity(scene.margin, 2)}, ` +
    `${quantity(tick.get("clearance"), 2, "m")} from a surface at ${quantity(Math.hypot(...AXES.map((axis) => tick.get(`v${axis}`))), 1, "m/s")}.` +
    (tick.get("goal_shortfall") > REACHED_M ? ` The goal is out of reach by ${quantity(tick.get("goal_shortfall"), 2, "m")}.` : "");
  if (verdict in VERDICT_STORIES) {
    const [headline, action] = VERDICT_STORIES[verdict];
    return [verdict === "filtered" ? "notice" : "alarm", headline, action + changes(tick) + state];
  }
  if (verdict === "passed") return ["", scene.method === "none" ? "No filter" : "Command passed", state];
  return ["", "Filter off", PHASE_STORIES[phase] ?? ""];
}

/** @param {Tick} tick */
function changes(tick) {
  const change = (/** @type {string} */ control, /** @type {number} */ digits, name = words(control)) => {
    const [asked, sent] = ["nominal", "command"].map((which) => quantity(tick.get(`${which}_${control}`), digits));
    return asked === sent ? "" : `${name} ${asked} → ${sent}. `;
  };
  if (scene.room) return change("pitch", 2, "Tilt x") + change("tilt_y", 2) + change("lift", 1);
  return change("pitch", 2) + change("thrust", 1);
}

/** @param {Tick} tick */
function showGauges(tick) {
  const within = (/** @type {number} */ share) => GAUGE * Math.max(-1.15, Math.min(1.15, share));
  const [asked, sent] = ["nominal", "command", "other_command"].map((which) => {
    const thrust = (tick.get(`${which}_thrust`) - scene.thrustMin) / (scene.thrustMax - scene.thrustMin);
    const down = scene.room ? -tick.get(`${which}_tilt_y`) / scene.pitchMax : 1 - 2 * thrust;
    const at = `${within(tick.get(`${which}_pitch`) / scene.pitchMax)} ${within(down)}`;
    const known = tick.powered && !at.includes("NaN");
    assign(byId(`${which}-mark`), { visibility: known ? "visible" : "hidden", transform: `translate(${known ? at : 0})` });
    return known ? at : "";
  });
  assign(byId("correction"), { d: asked && sent ? `M${asked}L${sent}` : "" });
  const [across, up] = AXES.map((axis) => within(tick.get(`wind_${axis}`) / scene.windMax));
  assign(byId("wind-arrow"), { d: arrow(across, -up) });
  setText(byId("wind-up"), AXES[1]);
  setText(byId("command-across"), scene.room ? "tilt x" : "pitch");
  setText(byId("command-up"), scene.room ? "tilt y" : "thrust");
}

/** @param {Tick} tick */
function showReadings(tick) {
  const conditions = tick.flags("conditions");
  /** @type {[string, string, boolean][]} */
  const readings = [
    ["link", conditions.includes("radio_up") ? quantity(100 * tick.get("link_quality"), 0, "%") : "down", false],
    ["battery", quantity(tick.get("battery"), 2, "V"), tick.get("telemetry_age") > OLD_TELEMETRY_S],
    ["pose-age", quantity(1000 * tick.get("pose_age"), 0, "ms"), tick.get("pose_age") > OLD_POSE_S],
    ["lateness", quantity(1000 * tick.get("lateness"), 2, "ms"), false],
    ["clearance", quantity(tick.get("clearance"), 2, "m"), tick.get("pose_age") > OLD_POSE_S],
    ["interventions", quantity(tick.get("interventions"), 0), false],
  ];
  for (const [id, text, old] of readings) {
    setText(byId(id), text);
    byId(id).classList.toggle("old", old && text !== "–");
  }
}

/** @param {Tick} tick */
function showChecks(tick) {
  const list = byId("checks");
  const failed = tick.flags("failed_checks");
  const checking = ["idle", "preflight"].includes(tick.choice("phase"));
  setText(byId("checks-note"), checking ? "" : tick.powered ? "at take-off" : "paused");
  Object.entries(scene.checks).forEach(([name, { cause, fix, restsOn }], i) => {
    const item = list.children[i] ?? list.appendChild(element("li", "", words(name)));
    const blocked = !(checking || tick.powered) || restsOn.some((other) => failed.includes(other));
    const state = failed.includes(name) ? "failed" : blocked ? "unknown" : "passed";
    assign(item, { class: state, title: state === "failed" ? `${words(cause)}: ${fix}.` : words(state) });
  });
}
