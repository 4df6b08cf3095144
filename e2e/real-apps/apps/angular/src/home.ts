import { Component } from "@angular/core";
import { RouterLink } from "@angular/router";

/** Plain fields, not signals, so that only zone.js tells Angular when to render. */
@Component({
  selector: "app-home",
  imports: [RouterLink],
  template: `
    <main id="home">
      <h1 id="headline">Original headline</h1>
      <p id="lead" class="plain">Original <em id="stress">lead</em></p>
      <p id="greeting">Hello, {{ name }}!</p>
      <p id="count">Count {{ count }}</p>
      <button id="add" type="button" (click)="count = count + 1">Original button {{ count }}</button>
      <input #field id="name" aria-label="Name" (input)="name = field.value">
      @if (count % 2 === 0) {
        <div id="even">Original even {{ count }}</div>
      }
      <div id="banner">Original banner</div>
      <div id="extra">Extra</div>
      <a id="offer" routerLink="/plans">See the offer</a>
    </main>
  `,
})
export class Home {
  count = 0;
  name = "stranger";
}
