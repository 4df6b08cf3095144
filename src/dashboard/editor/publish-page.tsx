import { useEffect, useMemo, useState } from "preact/hooks";
import { Card } from "../ui/card.tsx";
import { Notice } from "../ui/notice.tsx";
import { Page } from "../ui/page.tsx";
import { differences } from "./differences.ts";
import { type PublishMessage, publishChannel } from "./publishing.ts";

const PATIENCE_MS = 3000;

/** The small window in which a change to a live test is confirmed. */
export function PublishPage({ channel }: { channel: string }) {
  const line = useMemo(() => publishChannel(channel), [channel]);
  const [heard, setHeard] = useState<PublishMessage>();
  const [isLate, setLate] = useState(false);
  const [isBusy, setBusy] = useState(false);
  const send = (message: PublishMessage) => line.postMessage(message);

  useEffect(() => {
    line.onmessage = ({ data }: MessageEvent<PublishMessage>) => {
      if (data.type !== "offer" && data.type !== "published") return;
      setHeard(data);
      setBusy(false);
      if (data.type === "published") close();
    };
    send({ type: "ask" });
    const timer = setTimeout(() => setLate(true), PATIENCE_MS);
    return () => {
      clearTimeout(timer);
      line.close();
    };
  }, [line]);

  if (heard?.type === "published") return <Page title="Published" lead="You can close this window." />;
  if (heard?.type !== "offer")
    return (
      <Page title="Publish changes">
        {isLate && (
          <Notice kind="warning">
            The tab from which you opened the editor is gone. Open the test in the dashboard: your changes are
            there.
          </Notice>
        )}
      </Page>
    );
  const { before, after, error } = heard;
  const list = differences(before, after);
  function publish() {
    setBusy(true);
    send({ type: "confirm", after });
  }
  return (
    <Page title="Publish changes" lead={`Visitors see “${after.agent.name || after.agent.code}”.`}>
      <Card
        title="What changes"
        hint="Results will mix visitors who saw the old version with those who see the new."
      >
        {!list.length && <p class="muted">Everything is saved.</p>}
        <ul class="differences">
          {list.map(({ kind, text }) => (
            <li key={kind + text}>
              <span class="badge">{kind}</span> <span>{text}</span>
            </li>
          ))}
        </ul>
        <details>
          <summary>Advanced</summary>
          <pre>
            {list.map(({ kind, written }) => (written ? `${kind}: ${JSON.stringify(written)}\n` : ""))}
          </pre>
        </details>
      </Card>
      {error && <Notice kind="error">{error}</Notice>}
      <div class="row">
        <button type="button" class="primary" disabled={isBusy || !list.length} onClick={publish}>
          {isBusy ? "Publishing…" : "Publish to visitors"}
        </button>
        <button type="button" onClick={() => close()}>
          Cancel
        </button>
      </div>
    </Page>
  );
}
