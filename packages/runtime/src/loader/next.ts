/**
 * Loads one module of a Next.js server build, made by Turbopack or by webpack.
 *
 * Such a build is a set of chunks, each a list of functions that stand for modules, so importing a chunk runs none of
 * them. A module is therefore named by its chunk and a position inside its function, and the build's own loader runs it.
 */

import { existsSync, readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { basename, dirname, join, relative, sep } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import type { CallSite } from "../definition/call-sites.ts";

const MARK = "#next-module=";
const TURBOPACK = "[turbopack]_runtime.js";
const WEBPACK = "webpack-runtime.js";
/** webpack's loader for the API routes under pages/. */
const WEBPACK_API = "webpack-api-runtime.js";

type ModuleId = string | number;
type IsWanted = (moduleFunction: unknown) => boolean;

interface TurbopackLoader {
  /** Adds a chunk's modules. Of two with one id, the first stays. */
  c(chunk: string): void;
  /** Runs a module, once. */
  m(id: ModuleId): { exports: unknown };
}

type Modules = Record<ModuleId, unknown>;

interface Chunk {
  modules?: Modules;
}

interface WebpackLoader {
  /** Runs a module, once. */
  (id: ModuleId): unknown;
  m: Modules;
}

export function isNextRuntime(file: string): boolean {
  return [TURBOPACK, WEBPACK, WEBPACK_API].includes(basename(file));
}

export function isNextModule(url: string): boolean {
  return url.includes(MARK);
}

/** The URL for `importNextModule`, if this call was made in a Next.js build. */
export function nextModuleUrl({ file, start }: CallSite): string | undefined {
  return serverFolderOf(file) === undefined ? undefined : pathToFileURL(file).href + MARK + start;
}

/** The build's `server` folder. The one above it can have any name, and a route can be named "server" too. */
function serverFolderOf(file: string): string | undefined {
  const loaders = [WEBPACK, WEBPACK_API, join("chunks", TURBOPACK), join("chunks", "ssr", TURBOPACK)];
  for (let folder = dirname(file); folder !== dirname(folder); folder = dirname(folder)) {
    if (basename(folder) === "server" && loaders.some((name) => existsSync(join(folder, name))))
      return folder;
  }
  return undefined;
}

/** Runs the module and what it imports, but no route or page that uses it. */
export async function importNextModule(url: string): Promise<void> {
  const file = fileURLToPath(url);
  const text = readFileSync(file, "utf8");
  const [line, column] = url.split(MARK)[1].split(":").map(Number);
  const before = text.split(/(?<=\r\n|\r(?!\n)|[\n\u2028\u2029])/, line - 1);
  const position = before.reduce((sum, { length }) => sum + length, column - 1);
  const isWanted: IsWanted = (candidate) => {
    if (typeof candidate !== "function") return false;
    const source = String(candidate);
    const start = text.lastIndexOf(source, position);
    return start >= 0 && position < start + source.length;
  };
  const server = serverFolderOf(file) as string;
  // The exports of a module that awaits are a promise.
  if (existsSync(join(dirname(file), TURBOPACK))) await runWithTurbopack(server, file, isWanted);
  else await runWithWebpack(server, file, isWanted);
}

function runWithTurbopack(server: string, file: string, isWanted: IsWanted): unknown {
  const require = createRequire(file);
  const nameOf = (chunk: string) => relative(dirname(server), chunk).replaceAll(sep, "/");
  const loader: TurbopackLoader = require(join(dirname(file), TURBOPACK))(nameOf(file));
  loader.c(nameOf(file));
  // A chunk does not say which others its modules need, so all of them are read.
  for (const name of readdirSync(dirname(file))) {
    if (name.endsWith(".js") && name !== TURBOPACK) loader.c(nameOf(join(dirname(file), name)));
  }
  // Each function comes after its ids.
  const list: unknown[] = require(file).flat();
  return loader.m(found(list[list.findIndex(isWanted) - 1] as ModuleId | undefined)).exports;
}

function runWithWebpack(server: string, file: string, isWanted: IsWanted): unknown {
  const require = createRequire(file);
  const paths = [WEBPACK, WEBPACK_API].map((name) => join(server, name));
  const loaders: WebpackLoader[] = paths.filter(existsSync).map((path) => require(path));
  const [loader] = loaders;
  // Each has only the helpers that its own routes need, and a chunk does not say whose it is.
  Object.assign(loader, { ...loaders[1], ...loader });

  function modulesIn(path: string): Modules {
    let given: Chunk | undefined;
    // A chunk exports its modules. A route's file gives them to the loader instead, and then asks it to run the route.
    for (const each of loaders) Object.assign(each, { C: (chunk: Chunk) => (given = chunk), X: () => {} });
    delete require.cache[path];
    const exported: Chunk | undefined = require(path);
    return (given ?? exported)?.modules ?? {};
  }

  /** What a module imports may be in any chunk, or in the file of any route that uses it. */
  function search(id: string): unknown {
    for (const name of readdirSync(server, { recursive: true }) as string[]) {
      if (!name.endsWith(".js") || paths.includes(join(server, name))) continue;
      const text = readFileSync(join(server, name), "utf8");
      if (!text.includes(id) || !/\.modules ?= ?\{/.test(text)) continue;
      const modules = modulesIn(join(server, name));
      Object.assign(loader.m, modules);
      if (Object.hasOwn(modules, id)) return modules[id];
    }
    return undefined;
  }

  const modules = modulesIn(file);
  Object.assign(loader.m, modules);
  Object.setPrototypeOf(loader.m, new Proxy({}, { get: (_, id) => search(String(id)) }));
  return loader(found(Object.keys(modules).find((id) => isWanted(modules[id]))));
}

function found(id: ModuleId | undefined): ModuleId {
  if (id !== undefined) return id;
  throw new Error(
    "The module is not in that file of the Next.js build. If the build has changed, restart the server",
  );
}
