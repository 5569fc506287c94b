// Sends enough records of one shape that each thread would compile code for them.
import { isDeepStrictEqual } from "node:util";
import { defineTable, defineTask, main, Task } from "hornbeam";

const mirrors = defineTask(import.meta.url, "mirrors", (value) => value);

main(async () => {
  const rows = Array.from({ length: 2000 }, (_, id) => ({ id, tags: [`tag ${id}`] }));
  const table = defineTable("rows");
  for (const row of rows) table.set(row.id, row);
  const copies = [
    await Task.async(mirrors, rows),
    await Task.async(mirrors, rows, { placement: "local" }),
    rows.map(({ id }) => table.get(id)),
  ];
  console.log(copies.map((copy) => isDeepStrictEqual(copy, rows)).join());
});
