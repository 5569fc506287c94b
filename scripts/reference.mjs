// Prints docs/reference.md, from the doc comments in the built types. `npm run reference` saves it.
import { readFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { parseSync } from "rolldown/utils";

const { exports: entries } = JSON.parse(readFileSync("package.json", "utf8"));
const files = new Map();

function load(path) {
  if (!files.has(path)) {
    const text = readFileSync(path, "utf8");
    const { program, comments } = parseSync(path, text);
    files.set(path, { path, text, comments, statements: program.body });
  }
  return files.get(path);
}

const follow = (file, { source }) =>
  load(resolve(dirname(file.path), source.value.replace(/\.[jt]s$/, ".d.ts")));

/** The statements that declare a name, wherever it comes from. A function may have several, and a value a type too. */
function declarationsOf(file, name) {
  return file.statements.flatMap((statement) => {
    const specifier = statement.specifiers?.find(({ exported, local }) => (exported ?? local).name === name);
    if (specifier && statement.source?.value.startsWith("."))
      return declarationsOf(follow(file, statement), (specifier.imported ?? specifier.local).name);
    const outer = statement.declaration ?? statement;
    const node = outer.declarations?.[0] ?? outer;
    return node.id?.name === name ? [{ file, node, doc: docOf(file, statement) }] : [];
  });
}

function docOf({ text, comments }, node) {
  const comment = comments.findLast(({ end }) => end <= node.start);
  const isAttached = comment !== undefined && text.slice(comment.end, node.start).trim() === "";
  return isAttached
    ? comment.value
        .replace(/(^|\n)\s*\*/g, " ")
        .replace(/\s+/g, " ")
        .trim()
    : "";
}

/** A node's source on one line, without comments. */
function codeOf({ text }, start, end) {
  const code = text
    .slice(start, end)
    .replace(/\/\*\*.*?\*\//gs, "")
    .replace(/\s+/g, " ");
  return `\`${code.replace(/^(declare )?(function )?|;? ?$|readonly /g, "").replaceAll("; }", " }")}\``;
}

/** The members of an interface or class, and those that it inherits from interfaces with no entry of their own. */
function membersOf({ file, node }, listed) {
  const inherited = (node.extends ?? []).flatMap(({ expression: { name } }) =>
    listed.has(name) ? [] : declarationsOf(file, name).flatMap((parent) => membersOf(parent, listed)),
  );
  const own = (node.body?.body ?? [])
    .filter((member) => !member.computed && member.kind !== "constructor")
    .map(
      (member) => `- ${codeOf(file, member.start, member.end)}${docOf(file, member).replace(/^./, ": $&")}`,
    );
  return [...inherited, ...own];
}

/** The interface that a constant or an alias merely stands for, as `Task` does. */
function interfaceBehind({ file, node }) {
  const { typeName } = node.id.typeAnnotation?.typeAnnotation ?? node.typeAnnotation ?? {};
  return declarationsOf(file, typeName?.name ?? "").find(
    (each) => each.node.type === "TSInterfaceDeclaration",
  );
}

function describe(declaration, listed) {
  const { file, node, doc } = declaration;
  const behind = interfaceBehind(declaration);
  const members = membersOf(behind ?? declaration, listed).join("\n");
  return [!behind && codeOf(file, node.start, node.body?.start ?? node.end), doc, members].filter(Boolean);
}

function exportsOf(file, prefix = "") {
  return file.statements.flatMap((statement) =>
    statement.type === "ExportAllDeclaration"
      ? exportsOf(follow(file, statement), `${statement.exported.name}.`)
      : statement.specifiers.map(({ exported: { name } }) => [prefix + name, declarationsOf(file, name)]),
  );
}

/** Types of options that the declarations mention, but that users do not import. */
function unexportedOptions(declarations, listed) {
  const found = declarations
    .flatMap((declaration) => [declaration, interfaceBehind(declaration) ?? declaration])
    .flatMap(({ file, node }) => {
      const names = file.text.slice(node.start, node.end).match(/(?<=: )\w+Options\b/g) ?? [];
      return names.filter((name) => !listed.has(name)).map((name) => [name, declarationsOf(file, name)]);
    });
  return [...new Map(found)].filter(([, own]) => own.length > 0);
}

const subpaths = Object.entries(entries)
  .filter(([, entry]) => entry.import !== undefined)
  .map(([subpath, entry]) => [`hornbeam${subpath.slice(1)}`, exportsOf(load(resolve(entry.import.types)))]);
const listed = new Set(subpaths.flatMap(([, names]) => names.map(([name]) => name)));

const blocks = [
  "# Reference",
  "Every export, with its options, generated from the types by `npm run reference`. Times are in milliseconds.\n" +
    "Error codes, exit reasons and events are in [Errors and events](errors-and-events.md).",
  subpaths.map(([title]) => `[${title}](#${title.replace("/", "")})`).join(" · "),
];
for (const [title, names] of subpaths) {
  blocks.push(`## ${title}`);
  const all = [
    ...names,
    ...unexportedOptions(
      names.flatMap(([, declarations]) => declarations),
      listed,
    ),
  ];
  for (const [name, declarations] of all.sort(([a], [b]) => a.localeCompare(b, "en"))) {
    if (listed.has(name) && !declarations.some(({ doc }) => doc))
      throw new Error(`${name} needs a doc comment`);
    blocks.push(`### ${name}`, ...declarations.flatMap((declaration) => describe(declaration, listed)));
  }
}
console.log(blocks.join("\n\n"));
