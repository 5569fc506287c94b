import type { ComponentChildren } from "preact";
import { useEffect, useRef } from "preact/hooks";
import type { Crash, Inspection, ProcessDetail, TruncatedList } from "../src/reports.ts";
import { threadName, whole } from "./format.ts";
import { Note, Panel, ProcessButton } from "./parts.tsx";
import { usePoll } from "./poll.ts";

const UNAVAILABLE_NOTES = {
  ended: "This process has ended. If it was restarted, its successor has a pid of its own.",
  elsewhere: "This process is on another node.",
  blocked: "Its thread is blocked, and cannot answer.",
  busy: "Its task thread is busy with a task, and will answer when that waits or ends.",
  queued: "This task has not begun. It is waiting for a free task thread.",
};

function listOf(
  { first, total }: TruncatedList<string>,
  show: (item: string) => ComponentChildren,
): ComponentChildren {
  if (total === 0) return <span class="muted">none</span>;
  return [
    ...first.map(show),
    total > first.length && <span class="muted">and {whole(total - first.length)} more</span>,
  ];
}

function factsOf(detail: ProcessDetail): Record<string, ComponentChildren> {
  const asText = (text: string) => <span>{text}</span>;
  const asProcess = (pid: string) => <ProcessButton pid={pid} />;
  return {
    Label: <strong>{detail.label}</strong>,
    Kind: `${detail.kind}${detail.trapExit ? ", traps exits" : ""}`,
    Names: listOf({ first: detail.names, total: detail.names.length }, asText),
    Groups: listOf(detail.groups, asText),
    Thread: threadName(detail.scheduler),
    "CPU time": `${whole(detail.cpuTime)} ms`,
    Mailbox: whole(detail.mailbox),
    Links: listOf(detail.links, asProcess),
    Monitors: listOf(detail.monitors, asProcess),
    "Watched by": whole(detail.watchers),
  };
}

export function Detail({ pid, paused, crash }: { pid: string; paused: boolean; crash: Crash | undefined }) {
  const { data } = usePoll<Inspection>(pid, paused, () => `process?${new URLSearchParams({ pid })}`);
  const box = useRef<HTMLDivElement>(null);
  useEffect(() => void box.current?.scrollIntoView({ block: "nearest" }), [pid, data === undefined]);
  return (
    <div ref={box}>
      <Panel title="Process" tools={<span class="pid">{pid}</span>}>
        {typeof data === "string" && <Note>{UNAVAILABLE_NOTES[data]}</Note>}
        {data === "ended" && crash && <Note>{crash.reason}</Note>}
        {typeof data === "object" && (
          <dl>
            {Object.entries(factsOf(data)).map(([name, value]) => (
              <div key={name} class="fact">
                <dt>{name}</dt>
                <dd>{value}</dd>
              </div>
            ))}
          </dl>
        )}
      </Panel>
    </div>
  );
}
