/** Makes TypeScript that loads on the main thread load on the runtime's threads too, by way of tsx. */
import { createRequire } from "node:module";
import { pathToFileURL } from "node:url";

const TYPESCRIPT = /\.[cm]?tsx?(?:$|[?#])/;
const TSX_FLAG = /(?:^|[\\/=\s])tsx(?:$|[\\/\s])/;

let registration: Promise<void> | undefined;

export function isTypeScript(url: string): boolean {
  return TYPESCRIPT.test(url);
}

/** Node 20 remembers a failed import, so where Node cannot strip types, tsx must be there for the first. */
export function needsTsxFirst(url: string): boolean {
  return !Reflect.get(process.features, "typescript") && (isTypeScript(url) || tsxFlags().length > 0);
}

export function hasTsx(): boolean {
  return registration !== undefined;
}

/** Registers tsx on this thread, once, if it is installed. */
export async function registerTsx(url: string): Promise<void> {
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
