<script>
import { afterNavigate } from "$app/navigation";
import "../site.css";

const { children } = $props();

afterNavigate(() => {
  window.hydrated = true;
});
</script>

<nav id="nav">
  <a id="to-home" href="/">Home</a>
  <a id="to-about" href="/about">About</a>
</nav>
{@render children()}
