/**
 * The closed outlines of the region where a lattice is at or above a level, by marching squares.
 * @param {Int8Array} values row by row
 * @param {number} columns
 * @param {number} level
 * @returns {[number, number][][]} loops of [column, row]
 */
export function outlines(values, columns, level) {
  const rows = values.length / columns;
  // A border of nodes below every level closes the outlines that reach the edge.
  const height = (/** @type {number[]} */ [c, r]) =>
    c < 0 || r < 0 || c >= columns || r >= rows ? -1e9 : values[r * columns + c] - level;
  /** @type {Map<number, {point: [number, number], next: number}>} */
  const links = new Map();
  for (let r = -1; r < rows; r++) {
    for (let c = -1; c < columns; c++) {
      const corners = [[c, r], [c + 1, r], [c + 1, r + 1], [c, r + 1]];
      const crossings = [];
      for (let side = 0; side < 4; side++) {
        const [from, to] = [corners[side], corners[(side + 1) % 4]];
        const [a, b] = [height(from), height(to)];
        if (a >= 0 === b >= 0) continue;
        const share = a / (a - b);
        /** @type {[number, number]} */
        const point = [from[0] + share * (to[0] - from[0]), from[1] + share * (to[1] - from[1])];
        const edge = (from[1] + to[1]) * 4 * (columns + 2) + from[0] + to[0];
        crossings.push({ point, edge, leaves: a >= 0 });
      }
      for (const [i, { point, edge, leaves }] of crossings.entries()) {
        if (leaves) links.set(edge, { point, next: crossings[(i + 1) % crossings.length].edge });
      }
    }
  }
  const loops = [];
  for (const first of links.keys()) {
    const loop = [];
    for (let edge = first, link; (link = links.get(edge)); edge = link.next) {
      links.delete(edge);
      loop.push(link.point);
    }
    loops.push(loop);
  }
  return loops;
}
