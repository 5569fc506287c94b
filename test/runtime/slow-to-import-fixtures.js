import { isMainThread } from "node:worker_threads";
import { defineServer } from "hornbeam";

if (!isMainThread) for (const end = performance.now() + 300; performance.now() < end; );

export const SlowToImport = defineServer(import.meta.url, "SlowToImport", { init: () => ({}) });
