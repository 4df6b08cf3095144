import { decode } from "./decode.ts";

/** Reads one cookie from `document.cookie` or a Cookie header. */
export const parseCookie = (cookies: string, name: string): string | undefined => {
  const rest = `; ${cookies}`.split(`; ${name}=`)[1];
  return rest && decode(rest.split(";")[0] as string);
};
