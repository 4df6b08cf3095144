import { LOGO_PATH } from "../../core/logo.ts";

export const Logo = () => (
  <svg class="logo" viewBox="0 0 24 24" aria-hidden="true">
    <path d={LOGO_PATH} />
  </svg>
);
