import { useMutation } from "@tanstack/preact-query";
import { useState } from "preact/hooks";
import { signIn } from "../api/session.ts";
import { Failure } from "../ui/failure.tsx";
import { TextField } from "../ui/fields.tsx";
import { Logo } from "../ui/logo.tsx";
import { Notice } from "../ui/notice.tsx";

export function SignIn({ hasExpired }: { hasExpired: boolean }) {
  const [key, setKey] = useState("");
  const signingIn = useMutation({ mutationFn: signIn });
  function submit(event: Event) {
    event.preventDefault();
    signingIn.mutate(key);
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
        <Failure error={signingIn.error} />
        <button type="submit" class="primary" disabled={signingIn.isPending}>
          Sign in
        </button>
      </form>
    </main>
  );
}
