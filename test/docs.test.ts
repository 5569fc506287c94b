import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { ROOT, start } from "./support/program.ts";
import { pages, snippets } from "./support/snippets.ts";

// Inside the checkout, where "hornbeam" resolves to the built package.
const folder = join(ROOT, "test/.snippets");
const all = snippets().map((snippet) => ({
  ...snippet,
  file: join(folder, `${snippet.page.replace(/\W/g, "-")}-${snippet.number}.ts`),
}));

const read = (path) => readFileSync(join(ROOT, path), "utf8");

let compilation;

// The blocks run as tsc emits them, at a quarter of the cost of tsx. The examples' tests run them under tsx.
beforeAll(async () => {
  mkdirSync(folder, { recursive: true });
  for (const { file, code } of all) writeFileSync(file, code);
  const emit = ["--noEmit", "false", "--rootDir", ROOT, "--outDir", join(folder, "built")];
  const args = ["node_modules/typescript/bin/tsc", "--project", "test/types", ...emit];
  compilation = await start(process.execPath, args).result;
});
afterAll(() => rmSync(folder, { recursive: true }));

describe("the docs", () => {
  it("compile, as do the examples and the tests of the public types", () => {
    expect(compilation).toMatchObject({ code: 0, stdout: "" });
  });

  it("report a wrong start argument as that, for a definition and for a plain spec", async () => {
    const file = join(folder, "wrong-argument.mts");
    const starts = ["Server.start", "child"].flatMap((start) =>
      ["defined", "spec"].map((what) => `${start}(${what}, "0");`),
    );
    writeFileSync(
      file,
      `import { defineServer, Server } from "hornbeam"; import { child } from "hornbeam/supervisor";
      const spec = { init: (count: number) => ({ count }) }; const defined = defineServer("", "", spec);
      ${starts.join("\n")}`,
    );
    const flags = [
      "--ignoreConfig",
      "--noEmit",
      "--strict",
      "--skipLibCheck",
      "--module",
      "nodenext",
      "--types",
      "node",
    ];
    const { stdout } = await start(process.execPath, ["node_modules/typescript/bin/tsc", ...flags, file])
      .result;
    expect(stdout.match(/Argument of type .*/g)).toEqual(
      Array(4).fill("Argument of type 'string' is not assignable to parameter of type 'number'."),
    );
  });

  it("have a reference that is up to date; `npm run reference` makes it so", async () => {
    const { stdout } = await start(process.execPath, ["scripts/reference.mjs"]).result;
    expect(read("docs/reference.md")).toBe(stdout);
  });

  it("list every event and error code", () => {
    const sources = readdirSync(join(ROOT, "packages"))
      .map((name) => `packages/${name}/src`)
      .flatMap((source) =>
        readdirSync(join(ROOT, source), { recursive: true }).map((file) => `${source}/${file}`),
      )
      .filter((file) => file.endsWith(".ts"));
    const pattern = /(?<=(?:new EventSource|failure)\(\s*")[\w.]+/g;
    const names = new Set(sources.flatMap((file) => read(file).match(pattern) ?? []));
    expect(names.size).toBeGreaterThan(30);
    const page = read("docs/errors-and-events.md");
    expect([...names].filter((name) => !page.includes(`\`${name}\``))).toEqual([]);
  });

  it.each(pages())("link only to what exists: %s", (page) => {
    const targets = read(page).match(/(?<=\]\()[^):]+(?=\))/g) ?? [];
    const broken = targets.filter((target) => {
      const [file, anchor] = target.split("#");
      const path = file === "" ? page : join(dirname(page), file);
      if (!existsSync(join(ROOT, path))) return true;
      const headings = read(path).match(/(?<=^#+ ).*/gm) ?? [];
      const slug = (heading) =>
        heading
          .toLowerCase()
          .replace(/[^\w -]/g, "")
          .replaceAll(" ", "-");
      return anchor !== undefined && !headings.map(slug).includes(anchor);
    });
    expect(broken).toEqual([]);
  });

  // Those that need NATS are run by the services' tests.
  it.each(all.filter(({ page }) => page !== "docs/cluster.md"))(
    "print what they say: $page, block $number",
    async ({ file, output }) => {
      const built = join(folder, "built", relative(ROOT, file)).replace(/ts$/, "js");
      expect(await start(process.execPath, [built]).result).toMatchObject({ code: 0, stdout: output });
    },
  );
});
