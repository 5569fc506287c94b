import type { Crash, Stall } from "../src/reports.ts";
import { threadName, timeOf } from "./format.ts";
import { Note, Panel, ProcessButton } from "./parts.tsx";

export function Crashes({ crashes }: { crashes: Crash[] }) {
  return (
    <Panel title="Recent crashes">
      {crashes.length === 0 && <Note>None since the observer started.</Note>}
      <div class="scroller">
        {crashes.map(({ number, time, pid, label, supervisor, reason, stack }) => (
          <details key={number}>
            <summary>
              <time>{timeOf(time)}</time> <strong>{label}</strong> <span class="reason">{reason}</span>
            </summary>
            <pre>{`${pid}${supervisor === undefined ? "" : ` under ${supervisor}`}\n${stack ?? reason}`}</pre>
          </details>
        ))}
      </div>
    </Panel>
  );
}

export function Stalls({ stalls }: { stalls: Stall[] }) {
  return (
    <Panel title="Stalls">
      {stalls.length === 0 && <Note>Neither main nor a scheduler has been blocked for a second.</Note>}
      <div class="scroller">
        {stalls.map(({ number, time, scheduler, duration, pid, label = "Code outside any process" }) => (
          <p key={number} class="line">
            <time>{timeOf(time)}</time> {pid ? <ProcessButton pid={pid}>{label}</ProcessButton> : label}{" "}
            blocked {threadName(scheduler)} for {(duration / 1000).toFixed(1)} s or more
          </p>
        ))}
      </div>
    </Panel>
  );
}
