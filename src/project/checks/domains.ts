import { getPublicSuffix } from "tldts";
import type { Vocabulary } from "../../core/conditions/parser.ts";
import type { Cursor } from "../files/cursor.ts";
import { actionsAt, changeSetsAt } from "./agents.ts";
import { type Hosts, hostOf, hostsOf, intersectionOf, isUnder, likelyHostsOf } from "./hosts.ts";

/** What the settings let a visitor keep their id across. */
interface Reach {
  cookieDomain: string | undefined;
  linkDomains: string[];
}

interface TestedPage {
  changeSet: Cursor;
  /** By its conditions. */
  hosts: Hosts;
  /** That of the page on which it is edited, and those that its conditions merely mention. */
  hints: string[];
}

const isLocal = (host: string) => /^(localhost$|127\.|\[::1\]$)/.test(host);

/** Such as "com", "co.uk" or "myshopify.com": a name under which strangers have sites. https://publicsuffix.org/ */
function isPublicSuffix(domain = "") {
  const name = domain.toLowerCase().replace(/^\./, "");
  return !!name && !isLocal(name) && getPublicSuffix(name, { allowPrivateDomains: true }) === name;
}

const isLinked = (host: string, { linkDomains }: Reach) =>
  linkDomains.some((domain) => isUnder(host, domain));

const keepsVisitor = (from: string, to: string, reach: Reach) =>
  from === to ||
  isLinked(to, reach) ||
  (isUnder(from, reach.cookieDomain) && isUnder(to, reach.cookieDomain));

function testedPagesOf(agent: Cursor, vocabulary: Vocabulary): TestedPage[] {
  return changeSetsAt(agent).map((changeSet) => ({
    changeSet,
    hosts: intersectionOf([agent, changeSet].map((owner) => hostsOf(owner.get("conds"), vocabulary))),
    hints: [
      hostOf(changeSet.get("_ipe_url").text),
      ...(likelyHostsOf(changeSet.get("conds"), vocabulary) ?? []),
    ].filter((host) => host !== undefined),
  }));
}

/** Every host that the project says its site is on. */
function siteHostsOf(settings: Cursor, pages: TestedPage[], vocabulary: Vocabulary): string[] {
  const triggers = [...settings.get("goals").items, ...settings.get("viewStates").items];
  return [
    ...pages.flatMap(({ hosts, hints }) => hosts ?? hints),
    ...triggers.flatMap((owner) => hostsOf(owner.get("on").get("url"), vocabulary) ?? []),
    hostOf(settings.get("regress").get("baseUrl").text),
  ].filter((host) => host !== undefined);
}

/** The longest domain that both hosts are under, unless it is a public suffix. */
function sharedDomain(from: string, to: string): string | undefined {
  const suffixes = to.split(".").map((_, index, labels) => labels.slice(index).join("."));
  const shared = suffixes.find((suffix) => isUnder(from, suffix));
  return shared && !/^[\d.]+$/.test(shared) && !isPublicSuffix(shared) ? shared : undefined;
}

const LOSS = "so the goals that they reach there are not counted";

function checkRedirect(url: Cursor, { hosts, hints }: TestedPage, siteHosts: string[], reach: Reach) {
  const to = hostOf(url.text?.trim());
  if (!to || isLinked(to, reach)) return;
  const loses = (from: string) => !keepsVisitor(from, to, reach);
  const link = `add "${to}" to "linkDomains"`;
  if (hosts) {
    const from = hosts.find(loses);
    if (!from) return;
    const shared = sharedDomain(from, to);
    const advice = shared ? `set "cookieDomain" to "${shared}", or ${link}` : link;
    url.warn(`This redirect from ${from} to ${to} loses the visitor, ${LOSS}. In waxwing.json, ${advice}.`);
    return;
  }

  // A copy of the site on the author's machine says nothing about where the real one is.
  const isTelling = (host: string) => isLocal(host) === isLocal(to);
  const likely = (hints.some(isTelling) ? hints : siteHosts).filter(isTelling);
  const isProbablyKept = likely.length ? !likely.some(loses) : isUnder(to, reach.cookieDomain);
  if (isProbablyKept) return;
  url.warn(
    `This change set's conditions do not settle its host. Unless its page is on ${to}, this redirect loses the visitor, ${LOSS}. If it is, redirect to a path. If not, ${link} in waxwing.json.`,
  );
}

function checkCookieDomain(setting: Cursor, testedHosts: string[], reach: Reach) {
  if (isPublicSuffix(setting.code))
    return setting.warn(
      `Browsers refuse a cookie for all of "${setting.code}", so subdomains will not share visitors. Name your own domain.`,
    );
  // A site that lists a host in `linkDomains` knows that it spans several domains.
  const outside = testedHosts.find(
    (host) => !isUnder(host, setting.text) && !isLinked(host, reach) && !isLocal(host),
  );
  if (setting.text && outside)
    setting.warn(
      `"cookieDomain" has no effect on ${outside}, where a test runs: that host is not under ${setting.text}.`,
    );
}

function checkLinkDomains(setting: Cursor) {
  for (const entry of setting.items) {
    const domain = entry.code?.toLowerCase().replace(/^\./, "");
    if (isPublicSuffix(domain))
      entry.warn(`This hands the visitor's id to every site under ".${domain}". Name your own domain.`);
  }
}

/** Warns where a visitor would not keep their id from one host to the next. */
export function checkDomains(settings: Cursor, agents: Cursor[], vocabulary: Vocabulary) {
  const reach = {
    cookieDomain: settings.get("cookieDomain").text,
    linkDomains: settings.get("linkDomains").items.flatMap(({ text }) => text ?? []),
  };
  const pages = agents.flatMap((agent) => testedPagesOf(agent, vocabulary));
  const siteHosts = siteHostsOf(settings, pages, vocabulary);
  for (const page of pages) {
    for (const redirect of actionsAt(page.changeSet, "wa-redirect"))
      checkRedirect(redirect.get("url"), page, siteHosts, reach);
  }
  const testedHosts = pages.flatMap(({ hosts }) => hosts ?? []);
  checkCookieDomain(settings.get("cookieDomain"), testedHosts, reach);
  checkLinkDomains(settings.get("linkDomains"));
}
