/** Makes TypeScript that loads on the main thread load on the runtime's threads too, by way of tsx. */
import { createRequire } from "node:module";
import { pathToFileURL } from "node:url";

const TYPESCRIPT = /\.[cm]?tsx?(?:$|[?#])/;
const TSX_FLAG = /(?:^|[\\/=\s])tsx(?:$|[\\/\s])/;

/** Whether this is a test runner's `vm` context, where the runner compiles each module itself. */
export const isSandboxed: boolean = !(pathToFileURL instanceof Function);

let registration: Promise<void> | undefined;

export function isTypeScript(url: string): boolean {
  return TYPESCRIPT.test(url);
}

/** Whether Node took for an ES module what is written to be compiled to CommonJS, as under ts-jest or Babel. */
export function isCompiledToCommonJs(error: unknown): boolean {
  return /^__filename is not defined in ES module scope/.test(String(Object(error).message));
}

/** Node remembers a failed import, so where Node cannot run the code as it is, tsx must be there for the first. */
export function needsTsxFirst(url: string): boolean {
  // Jest compiles every module to CommonJS, whatever its syntax.
  if (process.env.JEST_WORKER_ID !== undefined) return true;
  return !Reflect.get(process.features, "typescript") && (isTypeScript(url) || tsxFlags().length > 0);
}

export function hasTsx(): boolean {
  return registration !== undefined;
}

/** Registers tsx on this thread, once, if it is installed. */
export async function registerTsx(url: string): Promise<void> {
  if (isSandboxed) return;
  // `npx tsx` runs a copy that is in neither the user's tree nor ours, but names it in Node's flags.
  for (const origin of [...tsxFlags(), url, import.meta.url]) registration ??= registerFrom(origin);
  await registration;
}

function registerFrom(origin: string): Promise<void> | undefined {
  let manifest: string;
  try {
    manifest = createRequire(origin).resolve("tsx/package.json");
  } catch {
    return undefined;
  }
  const require = createRequire(manifest);
  // Only the ES module build of this API can find its own hooks, and `require` would pick the other.
  const api = new URL(require(manifest).exports["./esm/api"].import.default, pathToFileURL(manifest));
  return import(api.href).then(({ register }) => {
    register();
    require("tsx/cjs/api").register();
  });
}

function tsxFlags(): string[] {
  return [...process.execArgv, process.env.NODE_OPTIONS ?? ""].filter((flag) => TSX_FLAG.test(flag));
}
