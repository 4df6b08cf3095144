import canvas from "./canvas/canvas.css";
import changes from "./panel/changes.css";
import inspector from "./panel/inspector.css";
import panel from "./panel/panel.css";
import stage from "./panel/stage.css";
import ui from "./ui/ui.css";

export const STYLES = [ui, canvas, panel, inspector, changes, stage].join("");
