import { useQuery } from "@tanstack/preact-query";
import { sessionQuery } from "../api/session.ts";
import { Loaded } from "../ui/loaded.tsx";
import { SignIn } from "./sign-in.tsx";
import { Workspace } from "./workspace.tsx";

export function App() {
  const query = useQuery(sessionQuery);
  const session = query.data;
  if (session === undefined)
    return (
      <main>
        <Loaded from={query}>{() => null}</Loaded>
      </main>
    );
  const hasExpired = !!session?.hasExpired;
  // An expired session only hides the workspace, so that unsaved work is still there after signing in.
  return (
    <>
      {(!session || hasExpired) && <SignIn hasExpired={hasExpired} />}
      {session && (
        <div hidden={hasExpired}>
          <Workspace key={session.role} canEdit={session.role === "admin"} />
        </div>
      )}
    </>
  );
}
