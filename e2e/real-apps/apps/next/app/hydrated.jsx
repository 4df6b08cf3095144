"use client";
import { useEffect } from "react";

/** Tells the tests that React has hydrated this far, without touching the DOM. */
export function Hydrated({ flag }) {
  useEffect(() => {
    window[flag] = true;
  }, [flag]);
  return null;
}
