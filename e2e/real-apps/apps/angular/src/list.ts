import { NgFor } from "@angular/common";
import { Component } from "@angular/core";

/** Far more than a visit needs. Past it the list holds still, so that a loop fails a test and does not hang it. */
const MAX_CHECKS = 2000;

/**
 * The getter returns new objects, so each change detection makes the rows anew. If a MutationObserver runs in
 * Angular's zone, those new rows start another change detection, without end.
 */
@Component({
  selector: "app-list",
  imports: [NgFor],
  template: `
    <main id="list">
      <h1 id="headline">Original headline</h1>
      <ul><li *ngFor="let item of items">{{ item.label }}</li></ul>
      <button id="add" type="button" (click)="labels.push('Cocoa')">Add</button>
    </main>
  `,
})
export class List {
  labels = ["Original tea", "Original coffee"];
  private rows: { label: string }[] = [];
  private checks = 0;

  get items() {
    Object.assign(globalThis, { listChecks: ++this.checks });
    if (this.checks < MAX_CHECKS) this.rows = this.labels.map((label) => ({ label }));
    return this.rows;
  }
}
