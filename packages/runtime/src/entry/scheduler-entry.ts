import { workerData } from "node:worker_threads";
import type { Boot } from "../threads/protocol.ts";
import { Guest, shareRuntimeWithRequire, slotOf, TaskGuest } from "./core.ts";

shareRuntimeWithRequire();
const boot: Boot = workerData;
(slotOf(boot.id) > boot.node.schedulers ? new TaskGuest(boot) : new Guest(boot)).start();
