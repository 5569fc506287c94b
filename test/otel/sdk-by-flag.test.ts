/** Node runs the modules of `--import` and `--require` on every thread, so each has an SDK of its own. */
import { describe, expect, it } from "vitest";
import { start } from "../support/program.ts";

const FOLDER = "./test/otel/programs";
const IMPORT = ["--import", `${FOLDER}/instrumentation.js`];
const REQUIRE = ["--require", `${FOLDER}/instrumentation.cjs`];

async function run(flags, ending, env = {}) {
  const { code, stdout, stderr } = await start(process.execPath, [...flags, `${FOLDER}/app.js`, ending], {
    env,
  }).result;
  expect({ code, stderr }).toEqual({ code: 0, stderr: "" });
  const lines = stdout
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
  return {
    spans: lines.flatMap(({ span }) => span ?? []),
    threads: lines.filter((line) => line.requests).map((line) => line.requests),
  };
}

/** Each thread made two traces, of which the sampler keeps the first. Gives the spans that belong to neither. */
function expectAsOnMain({ spans, threads }) {
  expect(new Set(threads.map(([{ threadId }]) => threadId)).size).toBe(4);
  for (const [kept, dropped] of threads) {
    const trace = spans.filter(({ traceId }) => traceId === kept.traceId);
    const [root, get] = ["root", "GET"].map((wanted) => trace.find(({ name }) => name === wanted));
    const common = { exportedOn: 0, attributes: { tenant: "acme" } };
    expect(trace.sort((a, b) => a.name.localeCompare(b.name))).toMatchObject([
      { ...common, name: "early", scope: "early", parentId: root?.spanId },
      { ...common, name: "GET", scope: "@opentelemetry/instrumentation-http", parentId: root?.spanId },
      { ...common, name: "root", attributes: { tenant: "acme", sampledOn: kept.threadId } },
    ]);
    expect(kept).toMatchObject({ isRecording: true, traceparent: `00-${kept.traceId}-${get.spanId}-01` });
    expect(kept.traceId).toMatch(/^feed/);
    expect(dropped.isRecording).toBe(false);
    expect(dropped.traceparent).toMatch(new RegExp(`^00-${dropped.traceId}-[0-9a-f]{16}-00$`));
  }
  return spans.filter(({ traceId }) => !threads.some(([kept]) => kept.traceId === traceId));
}

describe("with an SDK that a flag starts, each thread's spans are sampled there and exported once by the main thread", () => {
  it("under --import, at shutdown()", async () => {
    expect(expectAsOnMain(await run(IMPORT, "shutdown"))).toEqual([]);
  });

  it("under --require, when runApplication stops", async () => {
    expect(expectAsOnMain(await run(REQUIRE, "signal"))).toEqual([]);
  });

  it("under NODE_OPTIONS, when the program ends by itself", async () => {
    const env = { NODE_OPTIONS: IMPORT.join(" "), FLUSH_BEFORE_EXIT: "1" };
    expect(expectAsOnMain(await run([], "natural", env))).toMatchObject([{ name: "last", exportedOn: 0 }]);
  });
});
