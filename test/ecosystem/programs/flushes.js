// Logs to files through pino on a thread, and then ends in the way that the first argument names.
import { appendFileSync } from "node:fs";
import { join } from "node:path";
import { configure, defineTask, main, onEvent, shutdown, Task } from "hornbeam";
import { runApplication, startupStep } from "hornbeam/supervisor";
import pino from "pino";

const [ending, where, folder] = process.argv.slice(2);
const placement = where === "0" ? 0 : where;

configure({ schedulers: 1, ...(ending === "recycled" && { recycle: { afterTasks: 1 } }) });

const logs = defineTask(import.meta.url, "logs", () => {
  const loggers = [
    pino(pino.transport({ target: "pino/file", options: { destination: join(folder, "transport") } })),
    pino(pino.destination({ dest: join(folder, "async"), sync: false })),
  ];
  for (const logger of loggers) for (let line = 0; line < 500; line++) logger.info({ line });
  process.on("exit", (code) => appendFileSync(join(folder, "hook"), `${code}\n`));
  process.on("exit", () => console.log("last words"));
});

const log = () => Task.async(logs, undefined, { placement });

async function untilThreadStops() {
  const hold = setInterval(() => {}, 1000);
  await new Promise((resolve) => onEvent("thread.stop", resolve));
  clearInterval(hold);
}

const endings = {
  natural: () => main(log),
  shutdown: () => main(() => log().then(shutdown)),
  exit: () => main(() => log().then(() => process.exit(3))),
  recycled: () => main(() => Promise.all([untilThreadStops(), log()])),
  idle: () => endings.recycled(),
  signal: () =>
    runApplication([startupStep("log", () => log().then(() => process.kill(process.pid, "SIGTERM")))]),
};

endings[ending]();
