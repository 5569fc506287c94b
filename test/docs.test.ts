import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { ROOT, start, startTypeScript } from "./support/program.ts";
import { snippets } from "./support/snippets.ts";

// Inside the checkout, where "hornbeam" resolves to the built package.
const folder = join(ROOT, "test/.snippets");
const all = snippets().map((snippet) => ({
  ...snippet,
  file: join(folder, `${snippet.page.replace(/\W/g, "-")}-${snippet.number}.ts`),
}));

beforeAll(() => {
  mkdirSync(folder, { recursive: true });
  for (const { file, code } of all) writeFileSync(file, code);
});
afterAll(() => rmSync(folder, { recursive: true }));

describe("the docs", () => {
  it("compile, as do the examples and the tests of the public types", async () => {
    const result = await start(process.execPath, [
      "node_modules/typescript/bin/tsc",
      "--project",
      "test/types",
    ]).result;
    expect(result).toMatchObject({ code: 0, stdout: "" });
  });

  it.each(all)("print what they say: $page, block $number", async ({ file, output }) => {
    expect(await startTypeScript(file).result).toMatchObject({ code: 0, stdout: output });
  });
});
