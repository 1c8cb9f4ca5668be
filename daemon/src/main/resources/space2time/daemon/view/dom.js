// Building elements and formatting numbers. Text only ever enters the page as text nodes.

/** @param {string} id */
export function byId(id) {
  const found = document.getElementById(id);
  if (!found) throw new Error(`the page has no #${id}`);
  return found;
}

/**
 * @param {string} tag
 * @param {string} className
 * @param {...(Node | string)} children
 */
export function element(tag, className, ...children) {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  return made;
}

/**
 * @param {Element} target
 * @param {Record<string, string | number>} attributes
 */
export function assign(target, attributes) {
  for (const [name, value] of Object.entries(attributes)) target.setAttribute(name, String(value));
}

/**
 * Appends an SVG element.
 * @param {Element} parent
 * @param {string} tag
 * @param {Record<string, string | number>} attributes
 */
export function shape(parent, tag, attributes, text = "") {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  assign(made, attributes);
  made.textContent = text;
  return parent.appendChild(made);
}

/**
 * Moves a mark to a place, or hides it if that is unknown.
 * @param {Element} mark
 * @param {number[]} place
 */
export function put(mark, [x, y]) {
  const known = Number.isFinite(x + y);
  assign(mark, { visibility: known ? "visible" : "hidden" });
  if (known) assign(mark, { transform: `translate(${x} ${y})` });
}

/**
 * Leaves unchanged text alone, so that it can be selected and is not read aloud again.
 * @param {Element} target
 * @param {string} text
 */
export function setText(target, text) {
  if (target.textContent !== text) target.textContent = text;
}

/**
 * A number and its unit, or a dash if it is unknown.
 * @param {number} value
 * @param {number} digits
 */
export function quantity(value, digits, unit = "") {
  if (!Number.isFinite(value)) return "–";
  const text = value.toFixed(digits).replace(/^-(?=[0.]*$)/, "").replace("-", "−");
  return unit ? `${text}\u00a0${unit}` : text;
}

/** @param {string} label such as `pose_lost` */
export function words(label) {
  return label.charAt(0).toUpperCase() + label.slice(1).replaceAll("_", " ");
}

/**
 * The path of an arrow from the origin; empty if it is too short for a head.
 * @param {number} x
 * @param {number} y
 */
export function arrow(x, y) {
  const length = Math.hypot(x, y);
  if (!(length > 6)) return "";
  const [u, v] = [(7 * x) / length, (7 * y) / length];
  return `M0 0L${x} ${y}M${x - u - v / 1.6} ${y - v + u / 1.6}L${x} ${y}L${x - u + v / 1.6} ${y - v - u / 1.6}`;
}
