import { NEW_PAGE, type WrittenAction } from "../../core/editor.ts";
import { isWebAddress } from "../../core/web-address.ts";
import { type AgentFile, type ChangeSetFile, changeSetsOf, newChangeSet, startsOf } from "../agent/model.ts";
import { pageAddress, pageConditions, pageName } from "../agent/page-address.ts";
import { isSameJson } from "../use-draft.ts";
import type { SessionRecord } from "./record.ts";

// Which change set an edit belongs to.

const MAX_PAGES = 100;

export const urlOf = ({ _ipe_url: url }: ChangeSetFile) => (url && isWebAddress(url) ? url : undefined);

const isExclusion = (condition: unknown) => Array.isArray(condition) && condition[0] === "not";

export const isExactly = ({ conds, vstates }: ChangeSetFile, url: string) =>
  Array.isArray(conds) &&
  isSameJson(
    conds.filter((condition) => !isExclusion(condition)),
    pageConditions(url),
  ) &&
  !vstates?.length;

/** The conditions of "/" also hold on "/#/cart" and "/?page=cart". This keeps each of those to its own changes. */
function setApart(agent: AgentFile, url: string, isApart: boolean) {
  const own = pageConditions(url);
  for (const other of changeSetsOf(agent)) {
    const edited = urlOf(other);
    if (!edited || !isExactly(other, edited)) continue;
    const shared = pageConditions(edited);
    const more = own.filter((condition) => !shared.some((known) => isSameJson(known, condition)));
    if (!more.length || more.length + shared.length !== own.length) continue;
    const exclusion = ["not", more.length > 1 ? ["and", ...more] : more[0]];
    const rest = (other.conds as unknown[]).filter((condition) => !isSameJson(condition, exclusion));
    other.conds = isApart ? [...rest, exclusion] : rest;
  }
}

export function nameOf(changeSet: ChangeSetFile, index: number) {
  const url = urlOf(changeSet);
  if (changeSet.name || !url) return changeSet.name ?? `Change set ${index + 1}`;
  const name = pageName(url).replace(/^\/$/, "the home page");
  return isExactly(changeSet, url) ? name : `${name} and pages like it`;
}

/**
 * The change set that was made for this page. One that merely holds here too will not do: a change to the cart's
 * heading would then change the home page's.
 */
export function ownPageOf(
  agent: AgentFile,
  url: string,
  holdsHere: boolean[],
  { index, landing }: SessionRecord,
) {
  const here = pageAddress(url);
  const owners = changeSetsOf(agent).map((changeSet, own) => {
    const edited = urlOf(changeSet);
    const hasLandedHere = own === index && landing === here && holdsHere[own];
    return hasLandedHere || (edited && pageAddress(edited) === here) || isExactly(changeSet, url);
  });
  return owners[index] ? index : owners.findIndex(Boolean);
}

/** Gives a variation's actions to a change set, which for NEW_PAGE is one of just this page. */
export function setActions(
  agent: AgentFile,
  page: number,
  url: string,
  choice: string,
  actions: WrittenAction[],
) {
  const all = changeSetsOf(agent);
  let changeSet = page === NEW_PAGE ? all.find((other) => isExactly(other, url)) : all[page];
  if (!changeSet) {
    if (page !== NEW_PAGE) throw new Error("That page is no longer part of the test.");
    if (all.length >= MAX_PAGES) throw new Error(`The editor adds no page to a test that has ${MAX_PAGES}.`);
    changeSet = newChangeSet(pageAddress(url));
    setApart(agent, url, true);
    startsOf(agent).at(-1)?.items.push(changeSet);
  }
  // The server has checked every action that the editor added.
  changeSet.actions = { ...changeSet.actions, [choice]: actions as ChangeSetFile["actions"][string] };
  changeSet.confined = true;
  return changeSet;
}

/** A page with no change left would still put its visitors in the test, and dilute the result. */
export function dropIfUnchanged(agent: AgentFile, changeSet: ChangeSetFile, { index }: SessionRecord) {
  const url = urlOf(changeSet);
  const isPlain = url && isExactly(changeSet, url) && !changeSet.selector && !changeSet.js;
  if (!isPlain || changeSetsOf(agent).indexOf(changeSet) <= index) return;
  if (Object.values(changeSet.actions).some((actions) => actions.length)) return;
  for (const start of startsOf(agent)) start.items = start.items.filter((item) => item !== changeSet);
  setApart(agent, url, false);
}

const NO_ROUTE = ["not", ["${v.loc.hash}", "matches", "^#!?/[^?]"]];

/** Under a hash router, the first page's address is also that of every other, but for its hash. */
export function keepOffRoutes(changeSet: ChangeSetFile, url: string) {
  const conds = changeSet.conds as unknown[];
  if (!isExactly(changeSet, url) || pageName(url).includes("#")) return;
  if (!conds.some((condition) => isSameJson(condition, NO_ROUTE))) conds.push(NO_ROUTE);
}
