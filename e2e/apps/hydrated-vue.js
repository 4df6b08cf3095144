import { createSSRApp, h, onMounted, ref } from "vue";
import { renderToString } from "vue/server-renderer";

const app = createSSRApp({
  setup() {
    const count = ref(0);
    onMounted(() => {
      window.hydrated = true;
      window.readInEffect = document.querySelector("h1").textContent;
    });
    return () =>
      h("main", [
        h("h1", { class: "title" }, "Headline"),
        h("p", { id: "count" }, `Count ${count.value}`),
        h("p", { id: "plain" }, globalThis.plainText ?? "Plain"),
        h("p", { id: "twice" }, `Twice ${count.value * 2}`),
        h("h2", [h("b", "Big"), " ", h("span", "sale")]),
        h("button", { onClick: () => count.value++ }, "Add"),
        h("input"),
        h("aside"),
      ]);
  },
});

if (ON_SERVER) renderToString(app).then(console.log);
else app.mount("#root");
