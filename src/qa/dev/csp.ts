export const NONCE = "d2F4d2luZy1kZXY=";

/**
 * Loosens a policy just enough for the injected script, so that a variation which would violate it in
 * production does so here too.
 */
export function amendPolicy(header: string, siteHost?: string): string {
  return header
    .split(",")
    .map((policy) => amendOne(policy, siteHost))
    .join(", ");
}

function amendOne(policy: string, siteHost?: string): string {
  const directives = new Map<string, string[]>();
  for (const [name, ...sources] of policy.split(";").map((directive) => directive.trim().split(/\s+/))) {
    if (name && !directives.has(name.toLowerCase())) directives.set(name.toLowerCase(), sources);
  }
  const allow = (name: string, source: string) => {
    const sources = directives.get(name) ?? directives.get("default-src");
    if (sources)
      directives.set(name, [...sources.filter((other) => other !== "'none'" && other !== source), source]);
  };

  // What the site allows for its own address must hold for the proxy's.
  const coversSite = (source: string) =>
    source === "https:" || (!!siteHost && source.replace(/^https?:\/\/|\/.*$/g, "") === siteHost);
  for (const [name, sources] of directives) if (sources.some(coversSite)) allow(name, "'self'");

  const forScripts = directives.has("script-src-elem") ? "script-src-elem" : "script-src";
  const isStrict = (directives.get(forScripts) ?? directives.get("default-src"))?.includes(
    "'strict-dynamic'",
  );
  // Browsers ignore 'self' beside 'strict-dynamic', so there our script needs the nonce. Elsewhere it must not add
  // one: browsers ignore 'unsafe-inline' beside a nonce, which would block the site's own inline scripts.
  allow(forScripts, isStrict ? `'nonce-${NONCE}'` : "'self'");
  allow("connect-src", "'self'");
  if (directives.has("trusted-types")) allow("trusted-types", "waxwing");
  // The proxy has no HTTPS, and the site must not get reports of what is only being tried out.
  for (const name of ["upgrade-insecure-requests", "report-uri", "report-to"]) directives.delete(name);
  return [...directives].map(([name, sources]) => [name, ...sources].join(" ")).join("; ");
}
