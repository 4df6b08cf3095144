/**
 * Constants that the compiler fills in per project. Branches on `WITH` are removed from scripts that
 * do not need them, along with everything that only they import.
 */
declare const WITH: {
  /** Something waits for a selector. */
  selectors: boolean;
  /** Some action keeps watching after it has applied. */
  watch: boolean;
  /** Some action inserts or moves nodes. */
  placing: boolean;
  /** An edit of ours can change what a selector matches. */
  selfEffects: boolean;
  /** Some change set has a selector or eligibility code. */
  gates: boolean;
  /** Some selector depends on siblings or children. */
  positional: boolean;
  shadow: boolean;
  /** Some selector has `:has-text()`. */
  hasText: boolean;
  /** Some selector has `:had()`. */
  had: boolean;
  /** Some selector has `:nth-match()`. */
  nthMatch: boolean;
  /** Some action other than a text change writes to attributes. */
  attributes: boolean;
  moving: boolean;
  /** Changes are kept from hydration. */
  mask: boolean;
  /** Those of scripts too. */
  scriptMask: boolean;
  /** Some script waits for React instead. */
  scriptWait: boolean;
  prehide: boolean;
  views: boolean;
  /** Some integration or view state must start before the agents do. */
  starters: boolean;
  traits: boolean;
  inputs: boolean;
  visitorConds: boolean;
  coverage: boolean;
  salt: boolean;
  paused: boolean;
  md: boolean;
  confirm: boolean;
  ext: boolean;
  scripts: boolean;
  /** Some script has no selector. */
  bareScript: boolean;
  goalRange: boolean;
  /** Some goal has a value, or counts more than once, so that amounts and orders matter. */
  amounts: boolean;
  /** Some goal reads its amount from the page. */
  shownAmount: boolean;
  consentRequired: boolean;
  /** A consent platform gives the answer on every page, so the script does not go by the one it stored. */
  consentPlatform: boolean;
  doNotTrack: boolean;
  /** Global Privacy Control stops tracking, and not only forwarding. */
  privacyControl: boolean;
  cookieDomain: boolean;
  /** The project has `linkDomains`. */
  links: boolean;
  /** A link or a redirect can bring a visitor. */
  travel: boolean;
  dataLayer: boolean;
  css: boolean;
  redirect: boolean;
  /** Some redirect leads to the tested page without a part of its address. */
  redirectInPlace: boolean;
  redirectToHash: boolean;
  /** Some redirect names a host. */
  redirectToOrigin: boolean;
  /** Some condition asks what the visitor did before. */
  history: boolean;
  /** Some condition asks whether the visitor is in a test. */
  selected: boolean;
  /** Some condition asks for the visit's source, campaign or landing page. */
  landing: boolean;
  /** Decisions need a whole visit: for rules, fixed choices, namespaces or the Runtime API. */
  targeting: boolean;
  api: boolean;
  flags: boolean;
  /** Some goal credits an agent that may select on a server. */
  remote: boolean;
  /** The endpoint looks like `waxwing serve`, which hosts the lazy files. No other host is trusted with code. */
  collector: boolean;
  previewToken: boolean;
  /** This is the QA build. */
  qa: boolean;
};

declare const SETTINGS: {
  endpoint: string;
  /** Ends in a slash. */
  endpointFolder: string;
  global: string;
  prehideMs: number;
  /** The QA build's file, with a "*" for the preview token if there is one. */
  qaFile: string;
  tokenCheck: number;
  /** Where the dashboard may be, relative to the script. */
  dashboards: string[];
  cookieDomain: string;
  linkDomains: string[];
  rates: Record<string, number>;
  dataLayer: string;
  /** The attributes that selectors and actions depend on; `undefined` for all. */
  attributes: string[] | undefined;
  /** The declared traits; `undefined` accepts any. */
  traits: string[] | undefined;
};
