// A conversation is a list of questions, each with the answer that a release gave. A question is one of:
//   { request: "GET /path", headers, body }    to the running server
//   { command: ["report", …], env }            to the command line
//   { counts: "production" }                   all counts of a data set, which may not gain any either
// It may name the `pin` of losses.ts (default: counts), texts that the answer `says`, and files that it `writes`.
import { losses } from "./losses.ts";

const KEPT_HEADERS = ["access-control-allow-origin", "content-disposition", "etag", "set-cookie"];

const linesOf = (text) => text.trim().split(/\r?\n/);

/** By heading, so that a new column is an addition. No recorded cell holds a comma. */
function csvRows(text) {
  const [headings, ...rows] = linesOf(text).map((line) => line.split(","));
  return rows.map((cells) => Object.fromEntries(headings.map((heading, index) => [heading, cells[index]])));
}

const READERS = {
  json: JSON.parse,
  jsonl: (text) => linesOf(text).map((line) => JSON.parse(line)),
  csv: csvRows,
  text: (text) => text,
};

async function sendRequest({ server }, { request, headers, body }) {
  const [method, path] = request.split(" ");
  const response = await fetch(server.url + path, {
    method,
    headers,
    body: typeof body === "object" ? JSON.stringify(body) : body,
  });
  const type = response.headers.get("content-type")?.split(";")[0];
  const present = KEPT_HEADERS.filter((name) => response.headers.has(name)).map((name) => [name, true]);
  return {
    outcome: { status: response.status, type, headers: Object.fromEntries(present) },
    text: await response.text(),
    format: type === "application/json" ? "json" : undefined,
  };
}

async function runCommand(installation, { command, env }) {
  const withServer = command.map((word) => word.replace("{server}", installation.server?.url));
  const { code, stdout, stderr } = await installation.waxwing(withServer, env);
  return { outcome: { code }, text: code ? stdout + stderr : stdout };
}

/** Prose is left out of the answer: it may be reworded, and it names this machine's folders. */
export async function ask(installation, question) {
  if (question.counts) return { answer: await installation.counts(question.counts) };
  const { outcome, text, format } = await (question.request ? sendRequest : runCommand)(
    installation,
    question,
  );
  const missing = [
    ...(question.says ?? []).filter((part) => !text.includes(part)).map((part) => `does not say "${part}"`),
    ...(question.writes ?? []).filter((file) => !installation.has(file)).map((file) => `wrote no ${file}`),
  ];
  const isRefused = outcome.code || outcome.status >= 400;
  const read = READERS[isRefused ? format : (question.format ?? format)];
  return { answer: { outcome, body: read?.(text) }, missing, text };
}

export const nameOf = ({ request, command, counts }) =>
  request ?? command?.join(" ") ?? `counts of ${counts}`;

function differences(question, old, { answer, missing, text }) {
  if (question.counts) {
    const added = Object.keys(answer).filter((name) => !(name in old));
    return [
      ...losses(old, answer, "values"),
      ...added.map((name) => `${name} was 0, and is ${answer[name]}`),
    ];
  }
  const refusals = losses(old.outcome, answer.outcome, "values");
  if (refusals.length) return [`${refusals.join("; ")}: ${text.slice(0, 300)}`];
  return [...missing, ...("body" in old ? losses(old.body, answer.body, question.pin ?? "counts") : [])];
}

/** Asks every question again, in order, and lists how the answers fall short of the recorded ones. */
export async function replay(installation, conversation) {
  const found = [];
  for (const { answer, ...question } of conversation) {
    const shortfalls = await ask(installation, question).then(
      (asked) => differences(question, answer, asked),
      (error) => [error.message],
    );
    found.push(...shortfalls.map((shortfall) => `${nameOf(question)}: ${shortfall}`));
  }
  return found;
}
