import { useState } from "preact/hooks";
import { putAgent } from "../api/definitions.ts";
import { reloadProject } from "../api/project.ts";
import { codeFor } from "../code-for.ts";
import { navigate } from "../routing/address.ts";
import { hrefOf } from "../routing/routes.ts";
import { DialogButton } from "../ui/dialog.tsx";
import { TextField } from "../ui/fields.tsx";
import { useProject } from "../workspace-context.ts";
import { newAgent } from "./model.ts";

export function NewAgent() {
  const project = useProject();
  const [name, setName] = useState("");
  const [url, setUrl] = useState("");
  async function create(comment: string) {
    const code = codeFor("a", name, project.agents);
    await putAgent(newAgent(code, name, url), { isNew: true, comment: comment || "Created" });
    await reloadProject();
    navigate(hrefOf("agent", { code }));
  }
  return (
    <DialogButton label="New test" kind="primary" title="New test" verb="Create" onSubmit={create}>
      <TextField label="Name" required placeholder="Shorter headline" value={name} onChange={setName} />
      <TextField
        label="Page to test"
        type="url"
        pattern="https?://.+"
        required
        placeholder="https://example.com/pricing"
        value={url}
        onChange={setUrl}
        hint="It starts in QA: no visitor sees it until you launch."
      />
    </DialogButton>
  );
}
