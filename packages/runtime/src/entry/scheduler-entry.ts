import { workerData } from "node:worker_threads";
import { slotOf } from "../memory/thread-table.ts";
import { Guest } from "../threads/guest.ts";
import type { Boot } from "../threads/protocol.ts";
import { TaskGuest } from "../threads/task-guest.ts";
import { shareRuntimeWithRequire } from "./one-runtime.ts";

shareRuntimeWithRequire();
const boot: Boot = workerData;
(slotOf(boot.id) > boot.node.schedulers ? new TaskGuest(boot) : new Guest(boot)).start();
