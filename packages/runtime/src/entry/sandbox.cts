/**
 * Lets the package run inside a `vm` context, as Jest's tests do. There `require` cannot load an ES module, `import()`
 * throws, and `process` and the timers are imitations.
 *
 * So the build gives each file a CommonJS form, NAME.sandbox.cjs, which takes those globals from here. It runs in the
 * test's own context, so its messages and errors are instances of the test's own classes. Threads load the usual files.
 */

const { join }: typeof import("node:path") = require("node:path");
const { fileURLToPath, pathToFileURL }: typeof import("node:url") = require("node:url");
const outside: typeof globalThis = require("node:vm").runInThisContext("globalThis");

const DIST = join(__dirname, "..", "..", "/");
const LAST_CONTEXT = Symbol.for("hornbeam.lastContext");

interface Context {
  global: typeof globalThis;
  /** The real `process.emit`, as it was before that context's runtime guarded it. */
  emit: unknown;
  shutdown?: () => Promise<void>;
}

/** What a test may set or watch without changing the runner's own process. */
const TESTS_OWN: readonly PropertyKey[] = ["env", "exit", "exitCode"];
const holderOf = (key: PropertyKey) => (TESTS_OWN.includes(key) ? process : outside.process);

/** A test's `process.env` is a plain object, which cannot be shared, so threads get a copy of it as they start. */
function getBuiltinModule(id: string): object | undefined {
  const builtIn = outside.process.getBuiltinModule(id);
  return id === "node:worker_threads" ? { ...builtIn, SHARE_ENV: process.env } : builtIn;
}

/** Only the real one hears of stray errors, and has a clock that fake timers leave alone. */
const realProcess = new Proxy(outside.process, {
  get: (_, key) => (key === "getBuiltinModule" ? getBuiltinModule : Reflect.get(holderOf(key), key)),
  set: (_, key, value) => Reflect.set(holderOf(key), key, value),
});

/** Jest gives each test file a new context, and says nothing when one ends. What they leave would otherwise add up. */
function takeOverFromLastContext(): void {
  const last: Context | undefined = Reflect.get(outside, LAST_CONTEXT);
  if (last?.global === globalThis) return;
  if (last !== undefined) cleanUpAfter(last);
  Reflect.set(outside, LAST_CONTEXT, { global: globalThis, emit: outside.process.emit });
}

function cleanUpAfter({ global, emit, shutdown }: Context): void {
  shutdown?.().catch(() => {});
  const emitter: NodeJS.EventEmitter = outside.process;
  Object.defineProperty(emitter, "emit", { value: emit, writable: true, configurable: true });
  for (const event of emitter.eventNames()) {
    for (const listener of emitter.listeners(event)) {
      if (listener instanceof global.Function) emitter.off(event, listener as () => void);
    }
  }
}

if (process.env.JEST_WORKER_ID !== undefined) takeOverFromLastContext();

/** The globals for one file. `url` is that of its ES module, so that threads agree on its definitions. */
module.exports = (filename: string, requireInside: NodeJS.Require): object => {
  const url = pathToFileURL(filename.replace(/\.sandbox\.cjs$/, ".js")).href;
  const requireOutside = outside.process.getBuiltinModule("node:module").createRequire(url);
  function load(id: string): unknown {
    // It has only ES modules.
    if (id.startsWith("nanoid")) return requireOutside(id);
    if (!/^(?:\.|file:)/.test(id)) return requireInside(id);
    const path = fileURLToPath(new URL(id, url));
    const exports = requireInside(path.startsWith(DIST) ? path.replace(/\.js$/, ".sandbox.cjs") : path);
    const context: Context | undefined = Reflect.get(outside, LAST_CONTEXT);
    if (id === "./core.js" && context?.global === globalThis)
      context.shutdown = exports.entries.index.shutdown;
    return exports;
  }
  const { queueMicrotask, setImmediate, setTimeout, clearTimeout, setInterval, clearInterval } = outside;
  const timers = { queueMicrotask, setImmediate, setTimeout, clearTimeout, setInterval, clearInterval };
  return { ...timers, importMetaUrl: url, process: realProcess, require: load };
};
