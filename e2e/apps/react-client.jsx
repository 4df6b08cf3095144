import { createRoot, hydrateRoot } from "react-dom/client";
import { App } from "./react.jsx";

const root = document.getElementById("root");
window.hydrate = (boundaryMs) => {
  hydrateRoot(root, <App slow={boundaryMs && new Promise((resolve) => setTimeout(resolve, boundaryMs))} />);
};
if (!root.firstChild) createRoot(root).render(<App />);
