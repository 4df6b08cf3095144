"use client";
import { useState } from "react";
import { Hydrated } from "../hydrated.jsx";

export function Reviews() {
  const [likes, setLikes] = useState(0);
  return (
    <section id="reviews">
      <h2 id="title">Original title</h2>
      <p id="quote">
        Original <em id="author">quote</em>
      </p>
      <p id="likes">Likes {likes}</p>
      <button id="like" type="button" onClick={() => setLikes(likes + 1)}>
        Like
      </button>
      <Hydrated flag="reviewsHydrated" />
    </section>
  );
}
