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

interface WebpackLoader {
  /** Runs a module, once. */
  (id: ModuleId): unknown;
  m: Record<ModuleId, unknown>;
  /** Adds a chunk's modules. Of two with one id, the last stays. */
  C(chunk: unknown): void;
  /** What a route's file calls to run the route. */
  X: unknown;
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
  else await runWithWebpack(server, file, text.includes(WEBPACK_API), isWanted);
}

function runWithTurbopack(server: string, file: string, isWanted: IsWanted): unknown {
  const require = createRequire(file);
  const nameOf = (chunk: string) => relative(dirname(server), chunk).replaceAll(sep, "/");
  const loader: TurbopackLoader = require(join(dirname(file), TURBOPACK))(nameOf(file));
  for (const chunk of [file, ...chunksIn(dirname(file))]) loader.c(nameOf(chunk));
  // Each function comes after its ids.
  const list: unknown[] = require(file).flat();
  return loader.m(found(list[list.findIndex(isWanted) - 1] as ModuleId | undefined)).exports;
}

function runWithWebpack(server: string, file: string, isApiRoute: boolean, isWanted: IsWanted): unknown {
  const require = createRequire(file);
  const name = isApiRoute || !existsSync(join(server, WEBPACK)) ? WEBPACK_API : WEBPACK;
  const loader: WebpackLoader = require(join(server, name));
  const chunks = chunksIn(join(server, "chunks"));
  for (const chunk of chunks) loader.C(require(chunk));
  if (chunks.includes(file)) loader.C(require(file));
  else {
    // A route's file adds its own modules as it loads, and must do so again if other chunks have replaced them since.
    loader.X = () => {};
    delete require.cache[file];
    require(file);
  }
  return loader(found(Object.keys(loader.m).find((id) => isWanted(loader.m[id]))));
}

/** A chunk does not say which others its modules need, so all of them are read. */
function chunksIn(folder: string): string[] {
  const names = existsSync(folder) ? readdirSync(folder) : [];
  return names.filter((name) => name.endsWith(".js") && name !== TURBOPACK).map((name) => join(folder, name));
}

function found(id: ModuleId | undefined): ModuleId {
  if (id !== undefined) return id;
  throw new Error(
    "The module is not in that file of the Next.js build. If the build has changed, restart the server",
  );
}
