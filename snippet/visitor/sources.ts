import { FIRST_SEEN, reachedKey, type Visit } from "../../src/core/conditions/visit.ts";
import { inputs, shown, traits as traitSet } from "./context.ts";
import { visitorId as ownId, recall } from "./memory.ts";
import { readCookie } from "./storage.ts";
import { visit as thisVisit, type VisitNotes } from "./this-visit.ts";
import { hasConsent, isRefused } from "./tracking.ts";

// The values that conditions read, one export each so that a script holds only those in use.

export const url = () => location.href;
export const urlWithoutQuery = () => location.origin + location.pathname;
export const host = () => location.host;
export const hostname = () => location.hostname;
export const path = () => location.pathname;
export const hash = () => location.hash;
export const search = () => location.search;
export const query = (name: string) => new URLSearchParams(location.search).getAll(name).shift();
export const cookie = readCookie;
export const referrer = () => document.referrer;
// Callers of the Runtime API and targeting rules bring a visit of their own.
export const input = (name: string, visit?: Visit) => ((WITH.targeting && visit?.inputs) || inputs)[name];
export const traits = (visit?: Visit) => (WITH.targeting && visit?.traits) || [...traitSet];
export const qa = (visit?: Visit) => WITH.qa || (WITH.api && !!visit?.qa);
export const visitorId = (visit?: Visit) => (WITH.api && visit?.id) || ownId();
export const reached = (goal: string, visit?: Visit) =>
  ((WITH.api && visit?.seen) || recall())[reachedKey(goal)];
export const firstSeen = (visit?: Visit) => ((WITH.api && visit?.seen) || recall())[FIRST_SEEN];
// Until the visitor has answered about consent, this document alone knows of its selections.
export const selected = (agent: string, visit?: Visit) => {
  const choice = ((WITH.api && visit?.seen) || recall())[agent];
  const isThisVisitor = !(WITH.api && visit) || visit.id === ownId();
  if (typeof choice === "string") return choice;
  return isThisVisitor && !isRefused ? shown.get(agent) : undefined;
};
export const visit = (key: keyof VisitNotes) => thisVisit[key];
export const landing = () => thisVisit.landing ?? "";
export const returning = () => thisVisit.visitor === "returning";
export const userAgent = () => navigator.userAgent;
export const language = () => navigator.language;
export const clock = (now = new Date()) => [now.getDay(), now.getHours() * 60 + now.getMinutes()];
export const consent = () => hasConsent;
