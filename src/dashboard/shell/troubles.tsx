import type { Overview } from "../api/project.ts";
import { Problems } from "../ui/failure.tsx";
import { Notice } from "../ui/notice.tsx";

/** What is wrong on the server, on every page. */
export function Troubles({ project: { failure, setAside, isDatabaseDown } }: { project: Overview }) {
  return (
    <>
      {isDatabaseDown && (
        <Notice kind="error" title="The database cannot be reached, so there are no results for now">
          <p>
            Your tests still run, and you can stop them. Visitors' browsers keep their counts and send them
            later.
          </p>
        </Notice>
      )}
      {setAside.map(({ file, isLeftOut, problems }) => (
        <Notice
          key={file}
          kind="error"
          title={`${file} has a mistake, so visitors ${isLeftOut ? "do not get it" : "still get the last good version"}`}
        >
          <Problems problems={problems} />
          <p>The file is set aside until it is repaired. Every test can still be stopped.</p>
        </Notice>
      ))}
      {failure && !setAside.length && (
        <Notice
          kind="error"
          title="The project's files have a mistake, so visitors still get the last good version"
        >
          <pre>{failure}</pre>
        </Notice>
      )}
    </>
  );
}
