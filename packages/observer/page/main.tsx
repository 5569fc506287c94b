// Every string from the observed program goes into the page as text. No markup is ever built from a string.
import { render } from "preact";
import { useEffect, useState } from "preact/hooks";
import type { Overview } from "../src/reports.ts";
import { Detail } from "./detail.tsx";
import { timeOf, whole } from "./format.ts";
import { Crashes, Stalls } from "./incidents.tsx";
import { Selection } from "./parts.tsx";
import { Threads } from "./plots.tsx";
import { usePoll } from "./poll.ts";
import { Processes } from "./processes.tsx";
import { Checks, Nodes, Pools, Tables } from "./services.tsx";
import { Tree } from "./tree.tsx";

const PLOTTED_MS = 300_000;

function withHistory(next: Overview, last: Overview | undefined): Overview {
  const samples = [...(last?.samples ?? []), ...next.samples];
  const newest = samples.at(-1)?.time ?? 0;
  return { ...next, samples: samples.filter(({ time }) => newest - time <= PLOTTED_MS) };
}

function App() {
  const [paused, setPaused] = useState(false);
  const [pid, select] = useState<string>();
  const { data, problem, answeredAt } = usePoll<Overview>(
    "overview",
    paused,
    (last) => `overview?since=${last?.samples.at(-1)?.time ?? 0}`,
    withHistory,
  );
  useEffect(() => addEventListener("keydown", ({ key }) => key === "Escape" && select(undefined)), []);
  const [state, tone] = problem
    ? ["Connection lost", "bad"]
    : paused
      ? ["Paused", "plain"]
      : data
        ? ["Live", "good"]
        : ["Connecting", "plain"];
  return (
    <Selection.Provider value={{ pid, select }}>
      <header class="top">
        <h1>Hornbeam observer</h1>
        <span class="muted">{data?.program}</span>
        <span class="total">{data && `${whole(data.processes)} processes`}</span>
        <span role="status" class={`badge ${tone}`}>
          {state}
        </span>
        <button type="button" onClick={() => setPaused(!paused)}>
          {paused ? "Resume" : "Pause"}
        </button>
        {problem && (
          <p role="alert">
            {problem} {answeredAt && `What is shown is from ${timeOf(answeredAt)}.`}{" "}
            {!paused && "Trying again."}
          </p>
        )}
      </header>
      {data && (
        <main class={problem ? "stale" : undefined}>
          <Threads samples={data.samples} dedicated={data.dedicated} />
          <div class="columns">
            <div>
              <Tree roots={data.tree} />
            </div>
            <div>
              <Processes paused={paused} />
              <Crashes crashes={data.crashes} />
            </div>
            <div>
              {pid && (
                <Detail pid={pid} paused={paused} crash={data.crashes.find((crash) => crash.pid === pid)} />
              )}
              {data.nodes.length > 0 && <Nodes nodes={data.nodes} />}
              <Checks monitors={data.health} />
              <Pools pools={data.pools} />
              {data.tables.length > 0 && <Tables tables={data.tables} />}
              <Stalls stalls={data.stalls} />
            </div>
          </div>
        </main>
      )}
    </Selection.Provider>
  );
}

render(<App />, document.body);
