import { workerData } from "node:worker_threads";
import "./one-runtime.ts";
import { Guest } from "./guest.ts";

new Guest(workerData).start();
