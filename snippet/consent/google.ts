import { attempt, listen } from "../attempt.ts";
import { pageGlobal } from "../page-global.ts";
import { retryUntil } from "../retry-until.ts";
import { dataLayer, followDataLayer } from "../triggers/data-layer.ts";
import { ID_COOKIE } from "../visitor/state.ts";
import { readCookie } from "../visitor/storage.ts";
import { hasAgreed, passAnswer } from "./answer.ts";

// https://developers.google.com/tag-platform/security/guides/consent

/** How long a "denied" that may be a mere announcement waits for the stored answer to replace it. */
const DENIAL_WAIT_MS = 2000;

interface ConsentTypes {
  [type: string]: unknown;
  region?: unknown;
  wait_for_update?: number;
}

/** The arguments of a call of gtag(). */
type Command = [name?: unknown, action?: unknown, types?: ConsentTypes] | undefined;

/**
 * Where Google's own tags keep the state. A Tag Manager template sets it without a trace in the data layer,
 * and its default is the one for the visitor's region. It is no published API, so any part may be missing.
 */
interface TagState {
  entries?: Record<string, { default?: boolean; update?: boolean; quiet?: boolean } | undefined>;
  addListener?(types: string[], listener: () => void): void;
}

const tagState = () => pageGlobal<{ ics?: TagState }>("google_tag_data")?.ics;

/**
 * Consent Mode has no word for "not answered", and some platforms update to "denied" on every page before they
 * have read the stored answer. We believe it at once if it takes back a yes, or if it follows a click and there
 * is no id to lose. https://html.spec.whatwg.org/multipage/interaction.html#the-useractivation-interface
 */
const isSurelyRefusal = () => hasAgreed || (navigator.userActivation?.isActive && !readCookie(ID_COOKIE));

/** Follows one type of consent in Google Consent Mode. */
export const followGoogle = (type: string, layerName: string) => {
  /** The newest update, from either place. */
  let isGranted: boolean | undefined;
  let lastCommand: ConsentTypes | undefined;
  let lastTagUpdate: boolean | undefined;
  let denialTimer: number | undefined;
  /** Defaults that still wait for an update, as `wait_for_update` asks. */
  let waitingDefaults = 0;

  const commands = (action: string) =>
    (dataLayer(layerName) as Command[])
      .filter((item) => item?.[0] === "consent" && item[1] === action && item[2]?.[type])
      .map((item) => item?.[2] as ConsentTypes);

  const refuseIfStillDenied = () => {
    if (!isGranted) attempt(() => passAnswer(false, true));
  };

  const update = (granted: boolean) => {
    isGranted = granted;
    clearTimeout(denialTimer);
    if (granted) passAnswer(true);
    // The script that said no may go on to say yes.
    else if (isSurelyRefusal()) queueMicrotask(refuseIfStillDenied);
    else denialTimer = setTimeout(refuseIfStillDenied, DENIAL_WAIT_MS);
  };

  /** Only the last update counts, so going through earlier items cannot pass on an answer that was replaced. */
  const readCommands = () => {
    const command = commands("update").pop();
    if (!command || command === lastCommand) return;
    lastCommand = command;
    update(command[type] === "granted");
  };

  /** We cannot tell the visitor's region, so without Google's word every default must grant, and one everywhere. */
  const isGrantedByDefault = () => {
    const entry = tagState()?.entries?.[type];
    if (entry?.default !== undefined) return entry.default === true && !entry.quiet;
    const defaults = commands("default");
    return defaults.some(({ region }) => !region) && defaults.every((given) => given[type] === "granted");
  };

  const readState = () => {
    const tagUpdate = tagState()?.entries?.[type]?.update;
    if (typeof tagUpdate === "boolean" && tagUpdate !== lastTagUpdate) {
      lastTagUpdate = tagUpdate;
      if (tagUpdate !== isGranted) update(tagUpdate);
    }
    // Until the page is parsed, another default or the stored refusal may follow.
    const isSettled = document.readyState !== "loading" && !waitingDefaults;
    if (isSettled && isGranted === undefined && !hasAgreed && isGrantedByDefault()) passAnswer(true);
  };

  /** In a task of its own: while Google's tag works through the data layer, its state is that of earlier items. */
  const readStateSoon = () => setTimeout(() => attempt(readState));

  const waitForUpdate = (milliseconds?: number) => {
    waitingDefaults++;
    setTimeout(() => {
      waitingDefaults--;
      attempt(readState);
    }, milliseconds);
  };

  followDataLayer((item: Command) => {
    // A template's update is commonly followed by an event, so any item is a reason to look.
    readStateSoon();
    if (item?.[0] !== "consent") return;
    if (item[1] === "default") waitForUpdate(item[2]?.wait_for_update);
    readCommands();
  }, layerName);
  listen("DOMContentLoaded", readStateSoon);
  retryUntil(() => {
    const state = tagState();
    if (!state) return;
    readStateSoon();
    state.addListener?.([type], readStateSoon);
    return true;
  });
};
