import { provideBrowserGlobalErrorListeners, provideZoneChangeDetection } from "@angular/core";
import { provideClientHydration, withEventReplay } from "@angular/platform-browser";
import { provideRouter } from "@angular/router";
import { Home } from "./home";
import { List } from "./list";
import { About, Plans, Sale } from "./plain-pages";

export const providers = [
  provideBrowserGlobalErrorListeners(),
  provideZoneChangeDetection(),
  provideClientHydration(withEventReplay()),
  provideRouter([
    { path: "", component: Home },
    { path: "about", component: About },
    { path: "plans", component: Plans },
    { path: "sale", component: Sale },
    { path: "list", component: List },
  ]),
];
