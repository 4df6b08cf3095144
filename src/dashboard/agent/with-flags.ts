export function withFlags(url: string, flags: Record<string, string | undefined>) {
  const address = new URL(url);
  for (const [name, value] of Object.entries(flags)) if (value) address.searchParams.set(name, value);
  return address.href;
}
