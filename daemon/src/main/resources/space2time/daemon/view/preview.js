import { Arena } from "./arena.js";
import { assign, byId, element } from "./dom.js";
import { RoomView } from "./room.js";
import { scene } from "./ticks.js";

const preview = /** @type {Preview} */ (scene.preview);

/** @param {Room} room */
function previewRoom(room) {
  const view = new RoomView(room);
  const [sliderY, sliderZ] = ["cut-y", "cut-z"].map((id) => /** @type {HTMLInputElement} */ (byId(id)));
  const draw = () => {
    const cut = [0, sliderY.valueAsNumber, sliderZ.valueAsNumber];
    view.draw({ cut, safe: preview.reachable, cutOff: preview.cutOff, gaps: preview.gaps, drones: [] });
  };
  const cutAt = (/** @type {number[]} */ [, y, z]) => {
    [sliderY.valueAsNumber, sliderZ.valueAsNumber] = [y, z];
    draw();
  };
  [sliderY, sliderZ].forEach((slider, i) => {
    assign(slider, { min: room.extent[1 + i], max: room.extent[4 + i] });
    slider.addEventListener("input", draw);
  });
  view.onPick(({ y = sliderY.valueAsNumber, z = sliderZ.valueAsNumber }) => cutAt([0, y, z]));
  preview.gaps.forEach(({ text, from, to }, i) => {
    byId("gaps").appendChild(element("button", "", `${i + 1}. ${text}`)).addEventListener("click", () => {
      cutAt(from.map((at, axis) => (at + to[axis]) / 2));
      scrollTo({ top: 0 });
    });
  });
  byId("cuts").hidden = false;
  byId("gap-list").hidden = preview.gaps.length === 0;
  cutAt(preview.start);
}

document.body.classList.add("preview");
byId("summary").append(...preview.summary.map((line) => element("li", "", line)));
if (scene.room) previewRoom(scene.room);
else new Arena().showSafeSets([Int8Array.from(atob(preview.slice), (byte) => byte.charCodeAt(0))]);
document.body.classList.add("ready");
