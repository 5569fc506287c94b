import { useContext, useEffect, useState } from "preact/hooks";
import type { DatedList } from "../src/reports.ts";
import { plural, threadName, timeOf, whole } from "./format.ts";
import { Note, Panel, ProcessButton, Selection } from "./parts.tsx";
import { usePoll } from "./poll.ts";

/** Each new search walks every process, so it waits for a pause in typing. */
const TYPING_MS = 250;
const SORTS = { mailbox: "Mailbox", activity: "Messages/s", cpuTime: "CPU ms" };

export function Processes({ paused }: { paused: boolean }) {
  const selection = useContext(Selection);
  const [sort, setSort] = useState("mailbox");
  const [typed, setTyped] = useState("");
  const [search, setSearch] = useState("");
  useEffect(() => {
    const timer = setTimeout(setSearch, TYPING_MS, typed.trim());
    return () => clearTimeout(timer);
  }, [typed]);
  const path = `processes?${new URLSearchParams({ sort, search })}`;
  const { data } = usePoll<DatedList>(path, paused, () => path);
  const unanswered = data?.unanswered ?? [];
  const blocked = unanswered.filter((place) => place !== "task");
  const busy = unanswered.length - blocked.length;

  const searchBox = (
    <input
      type="search"
      aria-label="Search processes"
      placeholder="Label, name or pid"
      value={typed}
      onInput={(event) => setTyped(event.currentTarget.value)}
    />
  );
  return (
    <Panel title="Top processes" tools={searchBox}>
      <div class="scroller">
        <table class="process-list">
          <thead>
            <tr>
              <th>Process</th>
              <th class="place">Thread</th>
              {Object.entries(SORTS).map(([key, title]) => (
                <th key={key} class="number" aria-sort={sort === key ? "descending" : undefined}>
                  <button type="button" class="link" onClick={() => setSort(key)}>
                    {title}
                  </button>
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {data?.processes.map(({ pid, label, names, scheduler, mailbox, activity, cpuTime }) => (
              <tr key={pid} class={pid === selection.pid ? "selected" : undefined}>
                <td>
                  <ProcessButton pid={pid}>{label}</ProcessButton>{" "}
                  <span class="muted">{names.join(", ")}</span>
                </td>
                <td class="place">{threadName(scheduler)}</td>
                <td class="number">{whole(mailbox)}</td>
                <td class="number">{whole(activity)}</td>
                <td class="number">{whole(cpuTime)}</td>
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      {data && (
        <Note>
          {data.matched === 0
            ? "No process matches."
            : `${data.processes.length} of ${whole(data.matched)}, at ${timeOf(data.time)}.`}
          {blocked.length > 0 && ` Blocked, and so not listed: ${blocked.map(threadName).join(", ")}.`}
          {busy > 0 && ` Busy, and so not listed: ${plural(busy, "task thread")}.`}
        </Note>
      )}
    </Panel>
  );
}
