import { createApp, reactive } from "vue/dist/vue.esm-bundler.js";

const state = reactive({ count: 0, badge: true, promo: true, panel: true, banner: false, items: ["a", "b"] });
window.update = (change) => void Object.assign(state, change);

createApp({
  setup: () => ({ state }),
  template: `<main>
    <p class="bystander">Count {{ state.count }}</p>
    <h1 :class="'n' + state.count">Original {{ state.count }}</h1>
    <h2>Original {{ state.count }} <b v-if="state.badge">Original badge</b></h2>
    <button @click="state.count++">Add</button>
    <div>
      <p v-if="state.banner" id="banner">Banner</p>
      <button v-if="state.promo" id="promo" @click="state.count = 100">Promo</button>
    </div>
    <section v-if="state.panel"><p id="nested">Nested</p></section>
    <ul><li v-for="item in state.items" :key="item" :id="item">{{ item }}</li></ul>
    <aside></aside>
    <h3>Original</h3>
  </main>`,
}).mount("#root");
