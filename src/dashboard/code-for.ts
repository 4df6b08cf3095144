export function codeFor(prefix: string, name: string, taken: { code: string }[]): string {
  const slug =
    name
      .normalize("NFKD")
      .replace(/\p{M}/gu, "")
      .toLowerCase()
      .match(/[a-z\d]+/g)
      ?.join("-")
      .slice(0, 40) || "new";
  const isTaken = (code: string) => taken.some((item) => item.code.toLowerCase() === code);
  let code = `${prefix}-${slug}`;
  for (let copy = 2; isTaken(code); copy++) code = `${prefix}-${slug}-${copy}`;
  return code;
}
