import { losses } from "./losses.ts";

/** Each event with the fields of its batch and its request, since batching depends on timing. */
const flatten = (bodies) =>
  bodies.flatMap(({ type, body }) =>
    [body].flat().flatMap(({ events, ...batch }) => events.map((event) => ({ type, batch, event }))),
  );

/** All but the ids and times, which are new in every run. */
const lasting = ({ type, batch: { sent, ...batch }, event: { id, ts, ...event } }) => ({
  type,
  batch: { ...batch, sent: typeof sent },
  event: { ...event, id: typeof id, ts: typeof ts },
});

/** A goal may now name more agents whose selection the endpoint is to look up. */
const narrowed = (sent, old) => {
  const to = sent.event.to?.filter((agent) => old.event.to?.includes(agent));
  return { ...sent, event: { ...sent.event, to } };
};

/** The events that a release sent and that today's code, doing the same, does not send with the same fields. */
export function eventsNoLongerSent(oldBodies, bodies) {
  const sent = flatten(bodies).map(lasting);
  return flatten(oldBodies)
    .map(lasting)
    .filter((old) => sent.every((event) => losses(old, narrowed(event, old), "values").length));
}
