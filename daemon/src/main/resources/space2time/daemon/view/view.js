import { Arena } from "./arena.js";
import { byId, setText } from "./dom.js";
import { showPanels } from "./panels.js";
import { Plots } from "./plots.js";
import { scene } from "./ticks.js";

/** All that the live page and the report share. */
export class View {
  /**
   * @param {import("./ticks.js").Ticks} ticks
   * @param {(seconds: number) => void} [seek]
   */
  constructor(ticks, seek) {
    document.title = `${scene.site} · space2time`;
    setText(byId("site"), scene.site);
    setText(byId("method"), scene.method);
    this.ticks = ticks;
    this.arena = new Arena();
    this.plots = new Plots(ticks, seek);
  }

  /** @param {number} row */
  show(row) {
    this.arena.show(this.ticks, row);
    this.plots.show(this.ticks.at(row));
    showPanels(this.ticks.at(row));
  }
}
