interface Context {
  element: HTMLElement;
  md: { threshold: number };
  cleanup(undo: () => void): void;
}

export default function showProgress({ element, md, cleanup }: Context) {
  const missing = md.threshold - Number(element.dataset.subtotal);
  const before = element.textContent;
  element.textContent =
    missing > 0 ? `Add $${missing.toFixed(2)} more and shipping is free.` : "Your order ships free.";
  element.classList.add("nudge");
  cleanup(() => {
    element.textContent = before;
    element.classList.remove("nudge");
  });
}
