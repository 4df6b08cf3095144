// What a site pushes before the script has loaded.
window.heard = [];
window.ab = [
  { onSelection: (selection) => window.heard.push(selection) },
  { traits: ["status:vip"] },
  () => {
    window.started = true;
  },
];
