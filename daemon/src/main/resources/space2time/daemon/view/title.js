import { byId, setText } from "./dom.js";
import { scene } from "./ticks.js";

document.title = `${scene.site} · space2time`;
document.body.classList.toggle("room", Boolean(scene.room));
setText(byId("site"), scene.site);
setText(byId("method"), scene.method);
