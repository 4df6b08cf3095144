import { once } from "node:events";
import { connect } from "node:net";

const COMMAND = 0;

/**
 * Connects to Firefox's own WebDriver server, which spares us geckodriver: Debian has no package of it.
 * A message is its length in bytes, a colon, and JSON. Returns a function that sends one command.
 */
export async function connectMarionette(port) {
  const socket = connect(port, "127.0.0.1");
  const waiting = new Map();
  let received = Buffer.alloc(0);
  let lastId = 0;

  const takeMessage = () => {
    const start = received.indexOf(":") + 1;
    const end = start + Number(received.toString("ascii", 0, start - 1));
    if (!start || received.length < end) return;
    const message = JSON.parse(received.toString("utf8", start, end));
    received = received.subarray(end);
    return message;
  };

  socket.on("data", (data) => {
    received = Buffer.concat([received, data]);
    for (let message = takeMessage(); message; message = takeMessage()) {
      const isGreeting = !Array.isArray(message);
      if (isGreeting) continue;
      const [, id, error, result] = message;
      if (error) waiting.get(id).reject(new Error(`${error.error}: ${error.message}`));
      else waiting.get(id).resolve(result && "value" in result ? result.value : result);
      waiting.delete(id);
    }
  });
  const fail = () => {
    for (const { reject } of waiting.values()) reject(new Error("Firefox closed the connection."));
  };
  socket.on("error", fail).on("close", fail);
  await once(socket, "data");

  return (name, parameters) =>
    new Promise((resolve, reject) => {
      waiting.set(++lastId, { resolve, reject });
      const json = JSON.stringify([COMMAND, lastId, name, parameters]);
      socket.write(`${Buffer.byteLength(json)}:${json}`);
    });
}
