const PRODUCTS = {
  ridge: { name: "Ridge Line", notes: "Cocoa, hazelnut, brown sugar", price: 18.5 },
  orchard: { name: "Orchard Hill", notes: "Apricot, jasmine, black tea", price: 21 },
  harbour: { name: "Harbour Night", notes: "Molasses, cedar, dark cherry", price: 17 },
};

const byId = (id) => document.getElementById(id);
const money = (amount) => `$${amount.toFixed(2)}`;
const bag = JSON.parse(sessionStorage.bag ?? "[]");

function showProduct() {
  const asked = new URLSearchParams(location.search).get("id");
  const id = Object.hasOwn(PRODUCTS, asked) ? asked : "ridge";
  byId("photo").src = `/img/${id}.svg`;
  byId("name").textContent = PRODUCTS[id].name;
  byId("notes").textContent = PRODUCTS[id].notes;
  byId("price").textContent = money(PRODUCTS[id].price);
  byId("add").onclick = () => {
    sessionStorage.bag = JSON.stringify([...bag, id]);
    location.href = "/bag.html";
  };
}

function showBag() {
  const subtotal = bag.reduce((sum, id) => sum + PRODUCTS[id].price, 0);
  const total = subtotal && subtotal < 35 ? subtotal + 5 : subtotal;
  const line = (id) =>
    `<li><img src="/img/${id}.svg" alt="">${PRODUCTS[id].name}<span>${money(PRODUCTS[id].price)}</span></li>`;
  byId("lines").innerHTML = bag.map(line).join("") || "<li>Your bag is empty.</li>";
  byId("shipping-note").dataset.subtotal = subtotal;
  byId("total").textContent = money(total);
  byId("buy").disabled = !bag.length;
  byId("buy").onclick = () => {
    sessionStorage.removeItem("bag");
    sessionStorage.order = total;
    location.href = "/thanks.html";
  };
}

if (byId("add")) showProduct();
if (byId("buy")) showBag();

// The one place where the shop talks to Waxwing. It works whether or not the script has loaded.
if (sessionStorage.order) {
  window.waxwing ||= [];
  window.waxwing.push({ g: "g-buy", v: Number(sessionStorage.order) });
  sessionStorage.removeItem("order");
}
