import { Arena } from "./arena.js";
import { assign, byId, element, setText, words } from "./dom.js";
import { showPanels, story } from "./panels.js";
import { Plots } from "./plots.js";
import { RoomView, droneColor } from "./room.js";
import { scene } from "./ticks.js";

/** All that the live page and the report share. Plots and panels are about the selected drone. */
export class View {
  /**
   * @param {import("./ticks.js").Ticks[]} fleet each drone's ticks, in the same rows
   * @param {(seconds: number) => void} [seek]
   * @param {() => void} [onSelect]
   */
  constructor(fleet, seek, onSelect) {
    this.fleet = fleet;
    this.selected = 0;
    this.row = 0;
    this.arena = scene.room ? new RoomView(scene.room) : new Arena();
    this.plots = new Plots(fleet[0], seek);
    byId("fleet").hidden = fleet.length === 1;
    this.buttons = scene.drones.map((name, drone) => {
      const button = byId("fleet").appendChild(element("button", "", element("b", "", name), element("span", "")));
      button.style.setProperty("--own", droneColor(drone));
      button.addEventListener("click", () => {
        this.selected = drone;
        this.plots.follow(this.ticks);
        onSelect?.();
        this.show(this.row);
      });
      return button;
    });
  }

  get ticks() {
    return this.fleet[this.selected];
  }

  /** @param {number} row */
  show(row) {
    this.row = row;
    this.arena.show(this.fleet, row, this.selected);
    this.plots.show(this.ticks.at(row));
    showPanels(this.ticks.at(row));
    this.buttons.forEach((button, drone) => {
      const tick = this.fleet[drone].at(row);
      const [tone, headline] = story(tick);
      assign(button, { class: tone === "alarm" ? tone : "", "aria-pressed": String(drone === this.selected) });
      setText(button.children[1], tone === "alarm" ? headline : words(tick.choice("phase")));
    });
  }
}
