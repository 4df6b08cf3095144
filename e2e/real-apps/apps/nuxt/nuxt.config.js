export default defineNuxtConfig({
  compatibilityDate: "2026-01-01",
  telemetry: false,
  devtools: { enabled: false },
  sourcemap: false,
  css: ["~/site.css"],
  app: {
    head: {
      title: "Nuxt",
      link: [{ rel: "icon", href: "data:," }],
      // The priority puts the tag before Nuxt's own styles and scripts.
      script: [{ src: "/waxwing.js", tagPriority: "critical" }],
    },
  },
});
