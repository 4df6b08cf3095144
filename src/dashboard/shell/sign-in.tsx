import { useState } from "preact/hooks";
import { request } from "../api.ts";
import { useTask } from "../hooks.ts";
import { Failure } from "../ui/failure.tsx";
import { TextField } from "../ui/fields.tsx";
import { Logo } from "../ui/logo.tsx";
import { Notice } from "../ui/notice.tsx";

export function SignIn({ hasExpired, onDone }: { hasExpired: boolean; onDone(): Promise<void> }) {
  const [key, setKey] = useState("");
  const task = useTask();
  function submit(event: Event) {
    event.preventDefault();
    task.run(() => request("POST", "/session", { body: { key } }).then(onDone));
  }
  return (
    <main class="sign-in">
      <form class="card" onSubmit={submit}>
        <h1 class="brand">
          <Logo /> Waxwing
        </h1>
        {hasExpired && <Notice kind="info">Your session has ended. Sign in to go on where you were.</Notice>}
        <TextField
          label="Key"
          type="password"
          required
          value={key}
          onChange={setKey}
          hint="The admin key, or the read-only key. Whoever runs the server has them, in its environment or in .waxwing/keys.json."
        />
        <Failure error={task.error} />
        <button type="submit" class="primary" disabled={task.isBusy}>
          Sign in
        </button>
      </form>
    </main>
  );
}
