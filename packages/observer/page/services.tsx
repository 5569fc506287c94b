import type { HealthReport, NodeReport, PoolUse, TableUse } from "../src/reports.ts";
import { byteSize, plural, whole } from "./format.ts";
import { Badge, Note, Panel, ProcessButton } from "./parts.tsx";

export function Nodes({ nodes }: { nodes: NodeReport[] }) {
  return (
    <Panel title="Nodes">
      {nodes.map(({ name, state, schedulers, processes = 0 }) => (
        <div key={name} class="line row">
          <span>
            <strong>{name}</strong>{" "}
            <span class="muted">
              {schedulers !== undefined &&
                `${whole(processes)} running on ${plural(schedulers, "scheduler")}`}
            </span>
          </span>
          <Badge state={state} />
        </div>
      ))}
    </Panel>
  );
}

export function Pools({ pools }: { pools: PoolUse[] }) {
  return (
    <Panel title="Pools">
      {pools.length === 0 && <Note>No pool is running.</Note>}
      {pools.map(({ pid, name, limit, usage, queued, completed, rejected }) => (
        <div key={pid} class="line">
          <div class="row">
            <ProcessButton pid={pid}>{name}</ProcessButton>
            <progress aria-label={`Use of ${name}`} max={limit} value={usage} />
            <span class="number">
              {whole(usage)} of {whole(limit)}
            </span>
          </div>
          <span class="muted">
            {whole(queued)} waiting, {whole(completed)}/s done, {whole(rejected)}/s refused
          </span>
        </div>
      ))}
    </Panel>
  );
}

export function Tables({ tables }: { tables: TableUse[] }) {
  return (
    <Panel title="Tables">
      {tables.map(({ name, size, bytes, maxBytes }) => (
        <div key={name} class="line">
          <div class="row">
            <strong>{name}</strong>
            <progress aria-label={`Use of ${name}`} max={maxBytes} value={bytes} />
            <span class="number">
              {byteSize(bytes)} of {byteSize(maxBytes)}
            </span>
          </div>
          <span class="muted">{plural(size, "key")}</span>
        </div>
      ))}
    </Panel>
  );
}

export function Checks({ monitors }: { monitors: HealthReport[] }) {
  return (
    <Panel title="Health">
      {monitors.length === 0 && <Note>No health monitor is running.</Note>}
      {monitors.map(({ pid, name, status, checks }) => (
        <div key={pid}>
          <div class="line row">
            <ProcessButton pid={pid}>{name}</ProcessButton>
            <Badge state={status} />
          </div>
          {checks.map((check) => (
            <div key={check.name} class="line row check">
              <span>
                {check.name} <span class="muted">{check.message}</span>
              </span>
              <Badge state={check.status} />
            </div>
          ))}
        </div>
      ))}
    </Panel>
  );
}
