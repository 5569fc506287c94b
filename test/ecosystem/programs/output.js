// Programs that print from several threads, chosen by the first argument.
import { writeSync } from "node:fs";
import { configure, defineTask, main, shutdown, Task } from "hornbeam";
import pino from "pino";

configure({ schedulers: 2 });

const url = import.meta.url;
const [name, size] = process.argv.slice(2);

const prints = defineTask(url, "prints", async ({ who, lines, width, withPino, withErrors }, self) => {
  const destination = who === "main" ? pino.destination({ sync: true }) : undefined;
  const logger = withPino && pino({ base: null, timestamp: false }, destination);
  for (let line = 0; line < lines; line++) {
    const entry = { who, line, text: "é".repeat(width) };
    if (logger) logger.info(entry);
    else console[withErrors && line % 2 ? "error" : "log"](JSON.stringify(entry));
    if (line % 50 === 0) await self.yield();
  }
});

const countsDown = defineTask(url, "countsDown", (left) => {
  console.log(String(left));
  if (left > 0) return Task.async(countsDown, left - 1, { placement: [0, 1, "main"][left % 3] });
});

const printOn = (placements, job) =>
  Promise.all(placements.map((placement) => Task.async(prints, { ...job, who: placement }, { placement })));
const done = () => writeSync(2, "printed\n");

const programs = {
  console: () => printOn(["main", 0, "auto", "dedicated"], { lines: 300, width: Number(size) }).then(done),
  pino: () => printOn(["main", 0, 1], { lines: 2000, width: 100, withPino: true }),
  async exits() {
    await printOn([0], { lines: 300, width: Number(size) });
    done();
    process.exit();
  },
  async "exits, with a wrapper and a long line of its own"() {
    const { write } = process.stdout;
    process.stdout.write = (...args) => write.apply(process.stdout, args);
    await printOn([1], { lines: 1, width: 1 });
    await printOn(["main"], { lines: 1, width: 200_000 });
    await programs.exits();
  },
  async "is ended by a signal after shutdown"() {
    await printOn([0], { lines: 300, width: Number(size) });
    done();
    await shutdown();
    process.kill(process.pid, "SIGTERM");
  },
  async "prints for ever"() {
    const { kind } = await Task.attempt(
      prints,
      { who: 0, lines: Infinity, width: 1 },
      { placement: "dedicated", timeout: 200 },
    );
    writeSync(2, kind);
  },
  "uses both streams": () => printOn([0], { lines: 300, width: 6000, withErrors: true }),
  async floods() {
    const task = Task.async(prints, { who: 0, lines: 1500, width: 50_000 }, { placement: "dedicated" });
    writeSync(2, `${(await task.yield(3000)) === undefined ? "waiting" : "printed"}\n`);
    await task;
  },
  order: () => Task.async(countsDown, 300),
  async "outlives its reader"() {
    await printOn([0], { lines: 3000, width: 100 });
    await shutdown();
    done();
  },
};

main(programs[name]);
