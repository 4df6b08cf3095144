import { bootstrapApplication } from "@angular/platform-browser";
import { providers } from "./providers";
import { Root } from "./root";

bootstrapApplication(Root, { providers })
  // The route hydrates after the root does, and Angular drops unclaimed server nodes only once it is stable.
  .then((app) => app.whenStable())
  .then(() => Object.assign(window, { hydrated: true }));
