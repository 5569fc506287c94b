import { expect, it } from "vitest";
import { Births } from "./births.ts";

it("runs a child that was put back ahead of its later siblings, even in a crowd", () => {
  const [births, begun] = [new Births(), []];
  const named = (name) => ({ run: () => begun.push(name) });
  const runNext = () => births.runNext((job) => job.run());
  births.push({ run: () => births.push(named("second")) });
  for (let n = 0; n < 1000; n++) births.push(named("stranger"));
  runNext();
  births.pushAhead(named("first"));
  for (let n = 0; n < 3; n++) runNext();
  expect(begun).toEqual(["first", "second", "stranger"]);
});
