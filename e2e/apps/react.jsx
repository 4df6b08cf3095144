import { Suspense, use, useEffect, useState } from "react";

export function App({ slow }) {
  const [state, setState] = useState({ count: 0, badge: true, promo: true, panel: true, items: ["a", "b"] });
  const { count, badge, promo, panel, items, banner } = state;
  useEffect(() => {
    window.update = (change) => setState((old) => ({ ...old, ...change }));
  }, []);
  return (
    <main>
      <p className="bystander">Count {count}</p>
      <h1 className={`n${count}`}>{`Original ${count}`}</h1>
      <h2>
        Original {count} {badge && <b>Original badge</b>}
      </h2>
      <button type="button" onClick={() => setState({ ...state, count: count + 1 })}>
        Add
      </button>
      <div>
        {banner && <p id="banner">Banner</p>}
        {promo && (
          <button id="promo" type="button" onClick={() => setState({ ...state, count: 100 })}>
            Promo
          </button>
        )}
      </div>
      {panel && (
        <section>
          <p id="nested">Nested</p>
        </section>
      )}
      <ul>
        {items.map((item) => (
          <li key={item} id={item}>
            {item}
          </li>
        ))}
      </ul>
      <aside />
      <Suspense>
        <Slow ready={slow} />
      </Suspense>
    </main>
  );
}

function Slow({ ready }) {
  if (ready) use(ready);
  return <h3>Original in a boundary</h3>;
}
