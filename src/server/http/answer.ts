import type { ServerResponse } from "node:http";

/** Answers a public route in JSON. Without the CORS header a page would take any answer for a network error. */
export function answer(
  response: ServerResponse,
  body: { status: number; [field: string]: unknown },
  headers?: Record<string, string>,
) {
  const text = JSON.stringify(body);
  response.writeHead(body.status, {
    "Content-Type": "application/json",
    "Content-Length": Buffer.byteLength(text),
    "Access-Control-Allow-Origin": "*",
    ...headers,
  });
  response.end(text);
}
