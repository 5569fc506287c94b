import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, relative, sep } from "node:path";
import { expect, it } from "vitest";
import { ROOT } from "./support/program.ts";

const PACKAGES = join(ROOT, "packages");
const DOORS = {
  runtime: [],
  supervisor: ["runtime/src/index.ts", "runtime/src/internal.ts"],
  health: ["runtime/src/index.ts", "runtime/src/internal.ts", "supervisor/src/index.ts"],
  cluster: ["runtime/src/index.ts", "runtime/src/internal.ts", "supervisor/src/index.ts"],
  observer: [
    "runtime/src/index.ts",
    "runtime/src/internal.ts",
    "supervisor/src/index.ts",
    "health/src/index.ts",
  ],
};

it.each(readdirSync(PACKAGES))(
  "%s reaches other packages only through the doors that it is allowed",
  (name) => {
    const source = join(PACKAGES, name, "src");
    const files = readdirSync(source, { recursive: true }).filter((file) => file.endsWith(".ts"));
    const targets = files.flatMap((file) =>
      Array.from(readFileSync(join(source, file), "utf8").matchAll(/from "(\.[^"]+)"/g), ([, path]) =>
        relative(PACKAGES, join(source, dirname(file), path)).replaceAll(sep, "/"),
      ),
    );
    expect(new Set(targets.filter((target) => !target.startsWith(`${name}/`)))).toEqual(new Set(DOORS[name]));
  },
);
