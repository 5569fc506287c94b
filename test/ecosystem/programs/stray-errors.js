// Lets a library have its way with `process`, and then has a process raise a stray error of each kind.
import { writeSync } from "node:fs";
import { join } from "node:path";
import { execa } from "execa";
import { configure, defineTask, exited, main, spawn, Task } from "hornbeam";
import shimmer from "shimmer";
import writeFileAtomic from "write-file-atomic";

configure({ schedulers: 1, logger: false });

const [library, placement, folder] = process.argv.slice(2);
const firstEmit = process.emit;
const heard = (event) => writeSync(1, `a listener heard ${event}\n`);

const libraries = {
  execa: () => execa(process.execPath, ["--version"]),
  "write-file-atomic": () => writeFileAtomic(join(folder, "file"), "text"),
  shimmer() {
    shimmer.wrap(
      process,
      "emit",
      (emit) =>
        function (...args) {
          return emit.apply(this, args);
        },
    );
    process.emit = firstEmit;
  },
  deleted: () => delete process.emit,
  listeners() {
    for (const event of ["uncaughtException", "unhandledRejection"])
      process.removeAllListeners(event).on(event, () => heard(event));
    process.emit = firstEmit;
  },
  "capture callback": () => process.setUncaughtExceptionCaptureCallback(() => {}),
};

const strays = [
  () =>
    setTimeout(() => {
      throw new Error("thrown");
    }),
  () => void Promise.reject(new Error("rejected")),
];

const provokes = defineTask(import.meta.url, "provokes", async () => {
  const reasons = [];
  for (const stray of strays) {
    await libraries[library]();
    const pid = spawn((self) => {
      stray();
      return self.receive();
    });
    reasons.push((await exited(pid)).message);
    process.setUncaughtExceptionCaptureCallback(null);
  }
  return reasons.join();
});

main(async () =>
  console.log(await Task.async(provokes, undefined, { placement: placement === "main" ? "main" : 0 })),
);
