/** Brings a pasted tag to its plain form. "c-qa" with a dash or a space of another kind must not publish a draft. */
export function cleanTag(tag: string): string {
  const plain = tag.trim().toLowerCase();
  const bare = plain
    .normalize("NFKC")
    .replace(/\s*[\p{Pd}\u2212\u00ad]+\s*/gu, "-")
    .replace(/\p{Cf}/gu, "")
    .trim();
  return bare === "c-qa" || bare === "c-wa" ? bare : plain;
}
