import { Component } from "@angular/core";
import { RouterLink, RouterOutlet } from "@angular/router";

@Component({
  selector: "app-root",
  imports: [RouterLink, RouterOutlet],
  template: `
    <nav id="nav">
      <a id="to-home" routerLink="/">Home</a>
      <a id="to-about" routerLink="/about">About</a>
      <a id="to-list" routerLink="/list">List</a>
    </nav>
    <router-outlet />
  `,
})
export class Root {}
