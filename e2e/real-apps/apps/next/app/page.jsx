"use client";
import Link from "next/link";
import { useState } from "react";

export default function Home() {
  const [count, setCount] = useState(0);
  const [name, setName] = useState("stranger");
  return (
    <main id="home">
      <h1 id="headline">Original headline</h1>
      <p id="lead" className="plain">
        Original <em id="stress">lead</em>
      </p>
      <p id="greeting">Hello, {name}!</p>
      <p id="count">Count {count}</p>
      <button id="add" type="button" onClick={() => setCount(count + 1)}>
        Original button {count}
      </button>
      <input id="name" aria-label="Name" onInput={(event) => setName(event.target.value)} />
      {count % 2 === 0 && <div id="even">Original even {count}</div>}
      <div id="banner">Original banner</div>
      <div id="extra">Extra</div>
      <Link id="offer" href="/plans">
        See the offer
      </Link>
    </main>
  );
}
