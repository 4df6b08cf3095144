export const Logo = () => (
  <svg class="logo" viewBox="0 0 24 24" aria-hidden="true">
    <path d="M2 4l9 4 4-3 7 4-5 2-3 7-9 3 4-7z" />
  </svg>
);
