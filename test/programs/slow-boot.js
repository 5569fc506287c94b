// Run with slows-threads.cjs, which makes a boot outlast this `loadTimeout`.
import { setTimeout as sleep } from "node:timers/promises";
import { configure, kill, spawn } from "hornbeam";
import { listProcesses } from "hornbeam/observer";
import { idle } from "../runtime/fixtures.js";

configure({ schedulers: 1, loadTimeout: 2000, killGrace: 100 });
spawn(idle, undefined, { placement: 0 });
kill(spawn(idle, undefined, { placement: 0 }));
await sleep(1000);
const { matched, unanswered } = await listProcesses({ search: "idle" });
console.log(`${matched} listed, ${unanswered.length} unanswered`);
