// For --require: every thread takes a while to come up.
if (!require("node:worker_threads").isMainThread)
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 3000);
