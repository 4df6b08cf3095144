import { inputs, traits as traitSet } from "./context.ts";
import { readCookie } from "./storage.ts";
import { hasConsent } from "./tracking.ts";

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
export const input = (name: string) => inputs[name];
export const traits = () => [...traitSet];
export const qa = () => WITH.qa;
export const consent = () => hasConsent;
