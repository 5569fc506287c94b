import { spawn, stats, Task } from "hornbeam";
import { checks, Health, healthHandler, healthServer, listeningPort } from "hornbeam/health";
import { Supervisor } from "hornbeam/supervisor";
import { describe, expect, it, vi } from "vitest";
import { blocks, fillTaskThreads } from "../observer/fixtures.js";
import { holds } from "../runtime/fixtures.js";
import { get, serve } from "../support/http.ts";
import { logs, setWord, sharedWords, useRuntime, whenSet } from "../support/runtime.ts";
import { saysThread } from "./fixtures.js";

describe("health, while tasks block their threads", () => {
  useRuntime();

  it("fails neither liveness nor eventLoop, as a blocked scheduler does", async () => {
    const loop = { run: checks.eventLoop({ delay: {}, utilization: {} }), every: "request" };
    await Supervisor.start([
      Health.child({ name: "health", checks: { loop } }),
      healthServer("health", { port: 0, host: "127.0.0.1", name: "server", stuckAfter: 500, details: true }),
    ]);
    const livez = `http://127.0.0.1:${await listeningPort("server")}/livez`;
    const [taskWords, schedulerWords] = [sharedWords(), sharedWords()];
    const task = Task.async(blocks, taskWords);
    await whenSet(taskWords);

    // The scheduler is blocked later, so once both have noticed it, the task has been blocking for long enough.
    spawn(holds, { words: schedulerWords }, { placement: 1 });
    await whenSet(schedulerWords);
    await vi.waitFor(async () => expect((await get(livez))[1]).toContain("scheduler 1"), 20_000);
    expect((await Health.refresh("health")).checks["loop/scheduler 1"].status).toBe("outage");
    setWord(schedulerWords, 1);

    await vi.waitFor(async () => expect(await get(livez)).toEqual([200, "ok"]), 20_000);
    await vi.waitFor(async () => expect((await Health.refresh("health")).status).toBe("ok"), 20_000);
    expect(Object.keys(Health.read("health").checks).join()).not.toContain("task");
    expect(await task.yield(0)).toBeUndefined();
    setWord(taskWords, 1);
    await task;
  });

  it("gives each task thread's figures in /metrics and /infoz", async () => {
    await Health.start({ name: "health" });
    const base = await serve(healthHandler("health", { info: true, metrics: true }));
    expect((await get(`${base}/metrics`))[1]).not.toContain("task_thread");
    await Task.async(saysThread);
    const words = sharedWords();
    const task = Task.async(blocks, words);
    await whenSet(words);

    const ids = (await stats()).taskThreads.map(({ id }) => id);
    expect(ids).toContain(0);
    await vi.waitFor(async () => {
      const [, metrics] = await get(`${base}/metrics`);
      expect(metrics).toMatch(/^hornbeam_task_thread_utilization_ratio{thread="0"} [\d.]+$/m);
      expect(metrics).toMatch(/^hornbeam_task_thread_heap_used_bytes{thread="0"} \d+$/m);
      const { runtime } = JSON.parse((await get(`${base}/infoz`))[1]);
      expect(runtime.taskThreads.map(({ id }) => id)).toEqual(ids);
    }, 20_000);
    setWord(words, 1);
    await task;
  });

  it("runs a check that is a task definition, though another definition blocks every task thread", async () => {
    const words = sharedWords();
    const { running, queued } = await fillTaskThreads(Task.async, words);
    expect((await stats()).taskThreads).toHaveLength(running.length);
    await Health.start({ name: "health", checks: { far: { run: saysThread, every: "request" } } });
    const { far } = (await Health.refresh("health")).checks;
    expect(far.status).toBe("ok");
    expect(far.data.threadId).toBeGreaterThan(0);
    expect([Atomics.load(words, 0), logs]).toEqual([running.length, []]);
    setWord(words, 1);
    await Promise.all([...running, queued]);
  });
});
