import { expect, test } from "vitest";
import { batch, selection } from "../../../test/collector.ts";
import { agent, writeProject } from "../../../test/projects.ts";
import { USER_AGENTS } from "../../../test/user-agents.ts";
import { loadProject } from "../../project/load.ts";
import { SplitHistory } from "../../results/stats/splits.ts";
import { batchReader } from "./batches.ts";

const project = await loadProject(writeProject({ goals: [{ code: "buy" }], agents: [agent([])] }));

function read(body, history = new SplitHistory()) {
  const { events, rejections } = batchReader(project, history)(body, Date.now());
  return {
    stored: events.map(({ vid, kind }) => `${vid} ${kind}`),
    rejected: rejections.map(({ at, kind }) => `${at} ${kind}`),
  };
}

test("a bad event is rejected alone", () => {
  expect(read(batch("v", [selection("B"), {}, { g: "new" }, { g: "buy" }]))).toEqual({
    stored: ["v selection", "v goal"],
    rejected: ["events[1] malformed", "events[2] unknown-code"],
  });
});

test("a bad envelope takes its own events with it, and no others", () => {
  const bad = batch("v", [selection("B")], { v: 2 });
  expect(read(bad)).toEqual({ stored: [], rejected: ["body malformed"] });
  expect(read([bad, null, batch("w", [selection("Z"), selection("A")])])).toEqual({
    stored: ["w selection"],
    rejected: ["[0] malformed", "[1] malformed", "[2].events[0] unknown-code"],
  });
});

test("a bug of ours is thrown, and not reported as the sender's mistake", () => {
  const broken = {
    named() {
      throw new TypeError("our bug");
    },
  };
  expect(() => read(batch("v", [{ ...selection("B"), w: [1, 2] }]), broken)).toThrow("our bug");
});

function segmentsOf(body, userAgent) {
  const { events } = batchReader(project, new SplitHistory())(body, Date.now(), userAgent);
  return events.map(({ device, source, visitor }) => [device, source, visitor].filter(Boolean).join(" "));
}

test("only a browser's own batch has a device", () => {
  const plain = batch("v", [selection("B")]);
  const fromPage = { ...plain, visit: "campaign new" };
  expect(segmentsOf(plain, USER_AGENTS.tablet)).toEqual(["tablet"]);
  expect(segmentsOf([plain, fromPage], USER_AGENTS.phone)).toEqual(["", "phone campaign new"]);
  for (const userAgent of ["node", "curl/8.5.0", "", undefined])
    expect(segmentsOf(fromPage, userAgent)).toEqual(["campaign new"]);
});

test.each([
  ["https://example.com/ new", "new"],
  ["search sometimes", "search"],
  ["constructor __proto__", ""],
  [["search new"], ""],
  [7, ""],
  [null, ""],
])("the visit %j loses no selection, and gives only known segments", (visit, kept) => {
  expect(segmentsOf(batch("v", [selection("B")], { visit }))).toEqual([kept]);
});
