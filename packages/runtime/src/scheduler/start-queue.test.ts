import { expect, it } from "vitest";
import { StartQueue } from "./start-queue.ts";

it("runs a child that was put back ahead of its later siblings, even when many are waiting", () => {
  const [starts, begun] = [new StartQueue(), []];
  const named = (name) => ({ run: () => begun.push(name) });
  const runNext = () => starts.runNext((job) => job.run());
  starts.push({ run: () => starts.push(named("second")) });
  for (let n = 0; n < 1000; n++) starts.push(named("stranger"));
  runNext();
  starts.pushAhead(named("first"));
  for (let n = 0; n < 3; n++) runNext();
  expect(begun).toEqual(["first", "second", "stranger"]);
});
