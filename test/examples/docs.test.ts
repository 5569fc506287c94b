import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, expect, it } from "vitest";
import { ROOT, startTypeScript } from "../support/program.ts";
import { snippets } from "../support/snippets.ts";

// Inside the checkout, where "hornbeam" resolves to the built package.
const folder = join(ROOT, "test/.snippets-tsx");

beforeAll(() => mkdirSync(folder, { recursive: true }));
afterAll(() => rmSync(folder, { recursive: true }));

// Those that need NATS are run by the services' tests.
it.each(snippets().filter(({ page }) => page !== "docs/cluster.md"))(
  "the docs print what they say under tsx: $page, block $number",
  async ({ page, number, code, output }) => {
    const file = join(folder, `${page.replace(/\W/g, "-")}-${number}.ts`);
    writeFileSync(file, code);
    expect(await startTypeScript(file).result).toMatchObject({ code: 0, stdout: output });
  },
);
