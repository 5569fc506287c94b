import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, relative, sep } from "node:path";
import { expect, it } from "vitest";
import { ROOT } from "./support/program.ts";

const PACKAGES = join(ROOT, "packages");
const ENTRIES = {
  runtime: [],
  supervisor: ["runtime/src/index.ts", "runtime/src/internal.ts"],
  health: ["runtime/src/index.ts", "runtime/src/internal.ts", "supervisor/src/index.ts"],
  cluster: [
    "runtime/src/index.ts",
    "runtime/src/internal.ts",
    "runtime/src/cluster-api.ts",
    "supervisor/src/index.ts",
  ],
  observer: [
    "runtime/src/index.ts",
    "runtime/src/internal.ts",
    "supervisor/src/index.ts",
    "health/src/index.ts",
  ],
};

/** The runtime's folders from the bottom up, as in docs/architecture.md. "." is the files at its root. */
const LAYERS = [
  "base",
  "errors",
  "memory",
  "definition",
  "scheduler",
  "codec",
  "transport",
  "timers",
  "report",
  "registry",
  "placement",
  "loader",
  "process",
  "server",
  "pool",
  "tables",
  "keyed",
  "remote",
  "inspect",
  "threads",
  "system",
  "task",
  "stream",
  "api",
  ".",
  "entry",
  "otel",
  "testing",
];

/** Every relative import of a package, of types and dynamic ones too, with both paths seen from packages/. */
function importsOf(name) {
  const source = join(PACKAGES, name, "src");
  const fromPackages = (path) => relative(PACKAGES, path).replaceAll(sep, "/");
  return readdirSync(source, { recursive: true })
    .filter((file) => /\.c?ts$/.test(file))
    .flatMap((file) =>
      Array.from(
        readFileSync(join(source, file), "utf8").matchAll(/(?:from |import |import\()"(\.[^"]+)"/g),
        ([, path]) => ({
          from: fromPackages(join(source, file)),
          to: fromPackages(join(source, dirname(file), path)),
        }),
      ),
    );
}

const folderOf = (path) => dirname(path.replace("runtime/src/", ""));

it.each(readdirSync(PACKAGES))("%s imports other packages only through their entry files", (name) => {
  const outside = importsOf(name).filter(({ to }) => !to.startsWith(`${name}/`));
  expect(new Set(outside.map(({ to }) => to))).toEqual(new Set(ENTRIES[name]));
});

it("every folder of the runtime is a layer, and the architecture page lists them in order", () => {
  const folders = readdirSync(join(PACKAGES, "runtime/src"), { withFileTypes: true }).filter((entry) =>
    entry.isDirectory(),
  );
  const named = LAYERS.filter((layer) => layer !== ".");
  expect(folders.map(({ name }) => name).sort()).toEqual(named.toSorted());
  expect(
    readFileSync(join(ROOT, "docs/architecture.md"), "utf8").match(/(?<=^\| `)[\w-]+(?=\/` )/gm),
  ).toEqual(named);
});

it("each folder of the runtime imports only from those below it", () => {
  // A unit test may use a higher layer to exercise a lower one.
  const imports = importsOf("runtime").filter(({ from }) => !from.endsWith(".test.ts"));
  const level = (path) => LAYERS.indexOf(folderOf(path));
  expect(imports.length).toBeGreaterThan(500);
  expect(imports.filter(({ from, to }) => level(to) > level(from))).toEqual([]);
});
