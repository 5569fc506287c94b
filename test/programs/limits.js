// Passes each limit, at both distances. None of these values takes much heap, but a careless copy of one would.
import { configure, run, send, spawn, Task } from "hornbeam";
import { identity, idle } from "../runtime/fixtures.js";

configure({ schedulers: 1, maxProcesses: 20_000 });

function refused(action) {
  try {
    action();
  } catch (error) {
    console.log(error.code);
  }
}

const deep = Array.from({ length: 100_000 }).reduce((inner) => [inner], 0);
const text = "x".repeat(2 ** 20);
const huge = [new ArrayBuffer(2 ** 29), Buffer.allocUnsafeSlow(2 ** 29), deep, Array(300).fill(text)];

for (const placement of ["main", 0]) {
  const pid = spawn(idle, undefined, { placement });
  for (const message of huge) refused(() => send(pid, message));
}
refused(() => spawn(idle, undefined, { name: "n".repeat(1025) }));
await run((self) => refused(() => self.join("g".repeat(1025))));
const working = Task.async(identity, "still working");
refused(() => {
  for (;;) spawn(idle);
});
console.log(await working);
