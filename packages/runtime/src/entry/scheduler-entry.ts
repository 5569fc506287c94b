import { workerData } from "node:worker_threads";
import { Guest } from "../threads/guest.ts";
import { shareRuntimeWithRequire } from "./one-runtime.ts";

shareRuntimeWithRequire();
new Guest(workerData).start();
