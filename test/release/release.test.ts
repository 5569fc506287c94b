// Each folder here holds programs written against one release. They stay as they are: if one fails, mend the package.
import { readdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { ROOT, start } from "../support/program.ts";

const [source, built] = [join(ROOT, "test/release"), join(ROOT, "test/.snippets-release")];
const filesIn = (folder, ending) =>
  readdirSync(folder, { recursive: true }).filter((file) => file.endsWith(ending));
// Those that need NATS are run by the services' tests.
const programs = filesIn(source, ".txt")
  .filter((file) => !file.includes("with-nats"))
  .map((file) => file.replace(/\.txt$/, ""));

let compilation;

// They run as tsc emits them, at a quarter of the cost of tsx.
beforeAll(async () => {
  compilation = await start(process.execPath, ["node_modules/typescript/bin/tsc", "--project", source])
    .result;
});
afterAll(() => rmSync(built, { recursive: true, force: true }));

describe("programs written against a release", () => {
  it("still compile", () => {
    expect(programs).toContain(join("0.1.0", "exports"));
    expect(compilation).toMatchObject({ code: 0, stdout: "" });
  });

  it.each(programs)("still print the same: %s", async (name) => {
    const { code, stdout, stderr } = await start(process.execPath, [join(built, `${name}.js`)]).result;
    expect(stdout, stderr).toBe(readFileSync(join(source, `${name}.txt`), "utf8"));
    expect(code, stderr).toBe(0);
  });

  it.each(["node.up", "node.down"])("still find the event %s, which takes NATS to set off", (event) => {
    const dist = join(ROOT, "dist");
    const holders = filesIn(dist, ".js").filter((file) =>
      readFileSync(join(dist, file), "utf8").includes(`EventSource("${event}")`),
    );
    expect(holders).not.toEqual([]);
  });
});
