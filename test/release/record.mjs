// Freezes the built package's exports, and the docs' programs, in a folder named for its version.
// Usage: npm run record-release. It changes no file that is already there.
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { API, SymbolFlags } from "typescript/sync";
import { ROOT } from "../support/program.ts";
import { snippets } from "../support/snippets.ts";

const { version, exports: entries } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
const folder = join(ROOT, "test/release", version);

function freeze(name, make) {
  if (!existsSync(join(folder, name))) writeFileSync(join(folder, name), make());
}

const list = (names) => names.map((name) => JSON.stringify(name)).join(", ");

/** Lines that compile only while a type has its fields and its choices of string, and likewise each field's type. */
function linesForType(checker, type, expression) {
  const parts = type.isUnionType() ? type.getTypes() : [type];
  const choices = parts.filter((part) => part.isStringLiteralType()).map(({ value }) => value);
  const fields = parts
    .flatMap((part) => checker.getPropertiesOfType(part))
    .filter(
      ({ name, declarations }) =>
        /^[a-z]/i.test(name) && declarations[0]?.path.startsWith(join(ROOT, "dist")),
    );
  const inner = fields.flatMap((field) => {
    const own = checker.getNonNullableType(checker.getTypeOfSymbol(field));
    // A type with a name has lines of its own.
    const isNamed = own.getAliasSymbol() !== undefined || /^[A-Z]/.test(own.getSymbol()?.name ?? "");
    return isNamed ? [] : linesForType(checker, own, `Field<${expression}, "${field.name}">`);
  });
  return [
    fields.length > 0 && `fields<${expression}>(${list([...new Set(fields.map(({ name }) => name))])});`,
    choices.length > 0 && `choices<${expression}>(${list(choices)});`,
    ...new Set(inner),
  ].filter(Boolean);
}

async function linesForSubpath(program, { specifier, alias, types }) {
  const { checker } = program.getProject();
  const values = await import(specifier);
  const lines = [
    `for (const loaded of [${alias}, require("${specifier}") as typeof ${alias}]) values("${specifier}", loaded, ${list(Object.keys(values))});`,
  ];
  for (const [name, value] of Object.entries(values)) {
    if (typeof value === "object")
      lines.push(`values("${name}", ${alias}.${name}, ${list(Object.keys(value))});`);
  }
  for (const exported of checker.getExportsOfModule(
    checker.getSymbolAtLocation(program.getSourceFile(types)),
  )) {
    const symbol = checker.getAliasedSymbol(exported);
    if (!(symbol.flags & SymbolFlags.Type)) continue;
    const parameters = symbol.declarations.map((node) => node.resolve().typeParameters).find(Boolean);
    const expression = `${alias}.${exported.name}${parameters ? `<${Array(parameters.length).fill("never")}>` : ""}`;
    const own = linesForType(checker, checker.getDeclaredTypeOfSymbol(symbol), expression);
    lines.push(...(own.length > 0 ? own : [`fields<${expression}>();`]));
  }
  return lines.join("\n");
}

async function programOfExports() {
  const subpaths = Object.entries(entries)
    .filter(([, entry]) => entry.import !== undefined)
    .map(([subpath, entry]) => ({
      specifier: `hornbeam${subpath.slice(1)}`,
      alias: subpath.slice(2) || "hornbeam",
      types: join(ROOT, entry.import.types),
    }));
  const api = new API({ cwd: ROOT });
  const program = api.createProgram(
    subpaths.map(({ types }) => types),
    { strict: true, types: ["node"] },
  );
  const blocks = await Promise.all(subpaths.map((subpath) => linesForSubpath(program, subpath)));
  api.close();
  return `// Every export of ${version}, as written by record.mjs.
import { createRequire } from "node:module";
${subpaths.map(({ specifier, alias }) => `import * as ${alias} from "${specifier}";`).join("\n")}

type Keys<T> = T extends unknown ? keyof T : never;
type Field<T, K> = T extends unknown ? (K extends keyof T ? NonNullable<T[K]> : never) : never;

const require = createRequire(import.meta.url);
function fields<T>(..._names: Keys<T>[]) {}
function choices<T>(..._choices: T[]) {}
function values<T>(title: string, holder: T, ...names: (keyof T & string)[]) {
  for (const name of names) console.log(title, name, typeof holder[name]);
}

${blocks.join("\n\n")}
`;
}

mkdirSync(join(folder, "compile-only"), { recursive: true });
const exportsProgram = await programOfExports();
freeze("exports.ts", () => exportsProgram);
for (const { page, number, code } of snippets()) {
  const name = `${basename(page, ".md").toLowerCase()}-${number}.ts`;
  freeze(page === "docs/cluster.md" ? `compile-only/${name}` : name, () => code);
}
// These need servers or signals.
for (const name of readdirSync(join(ROOT, "examples")).filter((name) => name.endsWith(".ts")))
  freeze(`compile-only/${name}`, () => readFileSync(join(ROOT, "examples", name)));

for (const name of readdirSync(folder).filter((name) => name.endsWith(".ts")))
  freeze(name.replace(/ts$/, "txt"), () =>
    execFileSync(process.execPath, ["--import=tsx", join(folder, name)]),
  );

// The built code itself, so that a later version can be tested in one cluster with this one.
const built = readdirSync(join(ROOT, "dist"), { recursive: true }).filter(
  (file) => /\.c?js$/.test(file) && !file.startsWith("observer"),
);
freeze("build.tar.gz", () =>
  execFileSync("tar", ["czf", "-", "package.json", ...built.map((file) => join("dist", file))], {
    cwd: ROOT,
  }),
);
