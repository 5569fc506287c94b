import { expect, it, onTestFinished } from "vitest";
import { start, startTypeScript } from "../support/program.ts";

const DEMO = "examples/observed-shop/main.ts";

it("the demo answers calls beside an endless task, kills it, loses no server, and goes round again", async () => {
  const demo = startTypeScript(DEMO);
  onTestFinished(() => void demo.child.kill("SIGKILL"));
  const [url] = await demo.printed(/http:\S+(?= )/);
  await demo.printed(/Started an endless task/);
  await demo.printed(/Killed the task in \d+ ms/);
  const [, calls] = await demo.printed(/Beside the task: (\d+) calls answered/);
  // One call is sent before the task begins, and so would prove nothing.
  expect(Number(calls)).toBeGreaterThan(2);
  const [, lost] = await demo.printed(/Servers lost or restarted.*: (\d) of 3/);
  expect(lost).toBe("0");

  // The observer agrees: the only crashes are those that the demo asks for.
  const { crashes } = await (await fetch(`${url}overview`)).json();
  const others = crashes.filter(({ label }) => label !== "endless report");
  expect(new Set(others.map(({ reason }) => reason))).toEqual(new Set(["Error: The card network hung up"]));

  // Ctrl-C must work while the task is running, too.
  await demo.printed(/Started an endless task.*Started an endless task/s);
  demo.child.kill("SIGINT");
  expect(await demo.result).toMatchObject({
    code: 0,
    stderr: "",
    stdout: expect.not.stringContaining("\x1b"),
  });
});

it("the demo plots the calls in a terminal, with the task's start and kill marked", async () => {
  const asTerminal = "data:text/javascript,Object.assign(process.stdout,{isTTY:true,columns:80,rows:24})";
  const demo = start(process.execPath, [
    "--import",
    asTerminal,
    "--import",
    import.meta.resolve("tsx"),
    DEMO,
  ]);
  onTestFinished(() => void demo.child.kill("SIGKILL"));
  await demo.printed(/[▁-█].*\n +0 ms └─*━+─+.*\n +↑ task started +↑ task killed/);
});
