import { batch, signal } from "@preact/signals";
import {
  type Answer,
  EDITOR_FLAG,
  type EditorRequest,
  type EditorState,
  type Question,
} from "../../../../src/core/editor.ts";
import { attempt } from "../../../attempt.ts";
import { createLink } from "./link.ts";
import { remembered } from "./remembered.ts";
import { dropOldNotice, pageUrl, say, state, trouble } from "./state.ts";

const GREETING_MS = 2000;
const URL_CHECK_MS = 200;
/** A save or an upload may take a while. */
const PATIENCE_MS = { hello: 4000, other: 20_000 };

const CLOSED =
  "The dashboard was closed. Your changes are kept: open the test there, and the editor from it.";
const SILENT = "The dashboard does not answer. Its tab must stay open on this test.";
const UNREACHED =
  'The dashboard does not answer. If it is not where the tag comes from, set "dashboardUrl" in waxwing.json.';

export const randomName = (words = 4) =>
  [...crypto.getRandomValues(new Uint32Array(words))].map((word) => word.toString(36)).join("");

export const link = createLink();
const secret = remembered(`secret-${link.channel}`, randomName());

interface Waiting {
  id: string;
  /** Called when its turn comes, so that each edit builds on the one before. */
  make(current: EditorState): EditorRequest;
  url: string;
  gesture?: string;
  settle(answer: Answer): void;
}

const queue: Waiting[] = [];
let lastUrl = "";

/** What was still unanswered when the last page was left. */
const unanswered = remembered<Omit<Question, "secret">[]>(`unanswered-${link.channel}`, []);

/** The type of the request under way, unless that is only a greeting. */
export const busyWith = signal<string | undefined>(undefined);

async function send(waiting: Waiting): Promise<Answer> {
  const { id, make, url } = waiting;
  const request = make(state.peek() as EditorState);
  waiting.make = () => request;
  const question = { id, secret: secret.peek(), url, request };
  const isGreeting = request.type === "hello";
  const deadline = Date.now() + PATIENCE_MS[isGreeting ? "hello" : "other"];
  if (!isGreeting) busyWith.value = request.type;
  for (;;) {
    const answer = await link.ask(question);
    if (answer) return answer;
    if (link.isClosed()) trouble.value = CLOSED;
    else if (Date.now() > deadline) trouble.value = state.peek() ? SILENT : UNREACHED;
    if (trouble.peek()) await new Promise((resolve) => setTimeout(resolve, GREETING_MS));
  }
}

async function work() {
  for (let next = queue[0]; next; next = queue[0]) {
    const answer = await send(next).catch(({ message }): Answer => ({ id: "", error: message }));
    batch(() => {
      trouble.value = "";
      busyWith.value = undefined;
      if (answer.state) state.value = answer.state;
      if (answer.error) say("error", answer.error);
    });
    queue.shift();
    unanswered.value = unanswered.peek().filter(({ id }) => id !== next.id);
    next.settle(answer);
  }
}

function enqueue(make: Waiting["make"], gesture?: string) {
  return new Promise<Answer>((settle) => {
    // A slider sends many steps, and of those that still wait only the last matters.
    if (gesture && queue.length > 1 && queue.at(-1)?.gesture === gesture) queue.pop()?.settle({ id: "" });
    if (queue.push({ id: randomName(), make, url: lastUrl, gesture, settle }) === 1) work();
  });
}

const greet = () => enqueue((current) => ({ type: "hello", version: current?.version }));

/** Where an edit belongs depends on the address, so the dashboard hears of a new one first. */
function followAddress() {
  if (pageUrl() === lastUrl) return;
  lastUrl = pageUrl();
  greet();
}

/** Sends a request to the dashboard, after those before it, and again until it is answered. */
export function ask(request: EditorRequest | Waiting["make"], gesture?: string) {
  followAddress();
  dropOldNotice();
  return enqueue(typeof request === "function" ? request : () => request, gesture);
}

/** Leaves the waiting requests to the next page. An upload is too large for that, and its edit is not made yet. */
export function handOver() {
  const current = structuredClone(state.peek());
  if (!current) return;
  unanswered.value = queue.flatMap(({ id, url, make }) => {
    const request = make(current);
    // The next builds on this one, as it would on its answer.
    const edited = request.type === "edit" && current.pages[request.page];
    if (edited) edited.actions = request.actions;
    return /^(hello|upload|clean|leave)$/.test(request.type) ? [] : { id, url, request };
  });
}

export function keepInTouch() {
  for (const { id, url, request } of unanswered.peek())
    queue.push({ id, url, make: () => request, settle() {} });
  if (queue.length) work();
  followAddress();
  setInterval(() => attempt(followAddress), URL_CHECK_MS);
  // The draft may change in the dashboard too.
  const refresh = () => !document.hidden && !queue.length && greet();
  setInterval(refresh, GREETING_MS);
  for (const type of ["focus", "visibilitychange"]) addEventListener(type, refresh);
}

export const keepChannel = () => attempt(() => sessionStorage.setItem(EDITOR_FLAG, link.channel));
