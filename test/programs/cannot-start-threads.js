// Node cannot start a thread once the working directory has been removed.
import { mkdtempSync, rmdirSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { configure, defineTask, main, Task } from "hornbeam";

const work = defineTask(import.meta.url, "work", () => {});

configure({ schedulers: 2, logger: false });
main(async () => {
  const folder = mkdtempSync(join(tmpdir(), "hornbeam-"));
  process.chdir(folder);
  rmdirSync(folder);
  for (const placement of ["auto", 0, "dedicated"]) {
    const error = await Task.async(work, undefined, { placement }).then(undefined, (thrown) => thrown);
    console.log(`${placement}: ${error?.code} ${error?.cause?.code}`);
  }
});
