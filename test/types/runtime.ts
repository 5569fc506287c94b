// Compiled, never run. Each @ts-expect-error fails the build if its line stops being an error.
import {
  type Address,
  asyncStream,
  type Down,
  defineProcess,
  defineTask,
  type Pid,
  type Self,
  send,
  spawn,
  Task,
  TIMEOUT,
} from "hornbeam";

type Job = { kind: "job"; size: number };

const worker = defineProcess(import.meta.url, "worker", async (self: Self<Job | Down>, limit: number) => {
  const job: Job | typeof TIMEOUT = await self.receive({
    match: (message) => "kind" in message,
    timeout: limit,
  });
  if (job !== TIMEOUT) self.monitor(spawn(() => {}, undefined, { link: self }));
});
const pid = spawn(worker, 5);
pid satisfies Pid;
const jobs: Address<Job> = "jobs";

send(pid, { kind: "job", size: 1 });
// @ts-expect-error: not one of its messages
send(pid, "job");
// @ts-expect-error: a typed name checks its messages too
send(jobs, { kind: "job" });
// @ts-expect-error: its argument is a number
spawn(worker, "5");

const length = defineTask(import.meta.url, "length", async (text: string) => text.length);
(await Task.async(length, "a")) satisfies number;
// @ts-expect-error: its input is a string
Task.async(length, 1);
// @ts-expect-error: a task is not a process
spawn(length, "a");

for await (const outcome of asyncStream(["a"], length)) {
  if (outcome.ok) outcome.value satisfies number;
  else outcome.input satisfies string;
}
