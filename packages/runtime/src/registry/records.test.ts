import { expect, it } from "vitest";
import { pidFor, startPids } from "../memory/pid.ts";
import { createTableMemory, useTableMemory } from "../memory/table.ts";
import { processRecords, sweepRecords } from "./records.ts";

it("a sweep frees a thread's records of every kind, and no other thread's", () => {
  useTableMemory(createTableMemory());
  startPids("node");
  const [lost, kept] = [pidFor(1, 11, 7), pidFor(11, 1, 7)];
  const tables = [processRecords("a"), processRecords("b")];
  for (const table of tables) for (const key of [lost, `${lost}:more`, kept]) table.set(key, "value");
  sweepRecords(1);
  expect(tables.map((table) => table.entries())).toEqual([[[kept, "value"]], [[kept, "value"]]]);
});
