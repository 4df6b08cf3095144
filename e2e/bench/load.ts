import { once } from "node:events";
import { connect } from "node:net";

/**
 * Posts to /events on loopback, each connection waiting for its answer, and stops by itself.
 * It writes HTTP by hand, so that it takes little of the CPU that the server needs.
 */
export async function load(url, { connections, seconds, body }) {
  const latencies = [];
  const started = performance.now();
  let failed = 0;
  const run = async () => {
    const socket = connect({ host: "127.0.0.1", port: new URL(url).port, noDelay: true });
    let sentAt = 0;
    const send = () => {
      if (performance.now() > started + seconds * 1000) return socket.end();
      const text = body();
      sentAt = performance.now();
      socket.write(
        `POST /events HTTP/1.1\r\nHost: localhost\r\nContent-Type: text/plain\r\nContent-Length: ${text.length}\r\n\r\n${text}`,
      );
    };
    socket.on("connect", send).on("data", (data) => {
      const start = data.latin1Slice(0, 12);
      if (!start.startsWith("HTTP/")) return;
      if (start.endsWith("200")) latencies.push(performance.now() - sentAt);
      else failed++;
      send();
    });
    await once(socket, "close");
  };
  await Promise.all(Array.from({ length: connections }, run));
  const rate = latencies.length / ((performance.now() - started) / 1000);
  return {
    rate,
    failed,
    answered: latencies.length,
    p99: latencies.sort((a, b) => a - b)[Math.floor(latencies.length * 0.99)],
  };
}
