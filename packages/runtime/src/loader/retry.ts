/**
 * Imports a module again after its import has failed.
 *
 * Node remembers a failure by the module's URL, so a resolve hook gives the module a new one, with a query. The failure
 * may lie in a module further down, so the same is done for that one and for all that depend on it. Modules that have
 * loaded are left alone, and never run twice.
 */
import { MessageChannel, type MessagePort, receiveMessageOnPort } from "node:worker_threads";
import { RETRY_QUERY } from "../definition/definition.ts";

type Resolved = { url: string };
type Resolve = (
  specifier: string,
  context: { parentURL?: string; conditions: string[] },
  next: (specifier: string) => Resolved | Promise<Resolved>,
) => Resolved | Promise<Resolved>;

let lastTry = 0;
/** To the hook go new URLs. From it comes each import of a module that has one. */
let hookPort: MessagePort | undefined;
/** What each copy that is being resolved has been seen to import. */
const importsByCopy = new Map<string, string[]>();

export async function importAgain(url: string): Promise<void> {
  hookPort ??= registerHook();
  await new Search(hookPort).renew(url);
  await import(url);
}

/** Goes through a module's imports in the order in which Node runs them. */
class Search {
  readonly #port: MessagePort;
  readonly #isStale = new Map<string, boolean>();
  /** From the module that threw onwards, modules may never have run, and must not be run out of order. */
  #isPastFailure = false;

  constructor(port: MessagePort) {
    this.#port = port;
  }

  /** Gives a module a new URL if it has failed or depends on one that has, and says whether it did. */
  async renew(url: string): Promise<boolean> {
    const known = this.#isStale.get(url);
    if (known !== undefined) return known;
    let isStale =
      !this.#isPastFailure &&
      (await import(url, url.endsWith(".json") ? { with: { type: "json" } } : undefined).then(
        () => false,
        () => true,
      ));
    this.#isStale.set(url, isStale);
    // A package does not import the application's modules, and may have thousands of its own.
    if (!isStale && (!this.#isPastFailure || url.includes("/node_modules/"))) return false;
    for (const imported of await this.#importsOf(url)) if (await this.renew(imported)) isStale = true;
    this.#isPastFailure = true;
    this.#isStale.set(url, isStale);
    if (isStale) this.#port.postMessage([url, newUrlFor(url)]);
    return isStale;
  }

  /** Has Node resolve a copy of the module without running it, by importing it beside a name that does not exist. */
  async #importsOf(url: string): Promise<string[]> {
    const copy = newUrlFor(url);
    const imports: string[] = [];
    importsByCopy.set(copy, imports);
    const source = `import ${JSON.stringify(copy)}; import { missing } from "node:os";`;
    await import(`data:text/javascript,${encodeURIComponent(source)}`).catch(() => {});

    for (let entry = receiveMessageOnPort(this.#port); entry; entry = receiveMessageOnPort(this.#port))
      importsByCopy.get(entry.message[0])?.push(entry.message[1]);
    importsByCopy.delete(copy);
    return imports.filter((each) => each.startsWith("file:"));
  }
}

function newUrlFor(url: string): string {
  return `${url}${url.includes("?") ? "&" : "?"}${RETRY_QUERY}=${++lastTry}`;
}

function registerHook(): MessagePort {
  const { port1, port2 } = new MessageChannel();
  const modules = process.getBuiltinModule("node:module");
  const registerHooks = Reflect.get(modules, "registerHooks");
  if (registerHooks !== undefined)
    registerHooks({ resolve: createHook(port2, receiveMessageOnPort, RETRY_QUERY) });
  else {
    // Before Node 22.15, hooks run on a thread of their own, and must be a module.
    const source = `import { receiveMessageOnPort } from "node:worker_threads";
      let hook;
      export function initialize(port) { hook = (${createHook})(port, receiveMessageOnPort, "${RETRY_QUERY}"); }
      export function resolve(...args) { return hook(...args); }`;
    modules.register(`data:text/javascript,${encodeURIComponent(source)}`, {
      data: port2,
      transferList: [port2],
    });
  }
  return port1;
}

/** It is also sent to another thread as text, so it may use nothing but its arguments. */
function createHook(port: MessagePort, receive: typeof receiveMessageOnPort, query: string): Resolve {
  const newUrls = new Map<string, string>();
  return (specifier, { parentURL, conditions }, next) => {
    const redirect = (resolved: Resolved): Resolved => {
      // `require` forgets a failure by itself.
      if (![...conditions].includes("import")) return resolved;
      for (let entry = receive(port); entry; entry = receive(port))
        newUrls.set(entry.message[0], entry.message[1]);
      if (parentURL?.includes(query)) port.postMessage([parentURL, resolved.url]);
      return { ...resolved, url: newUrls.get(resolved.url) ?? resolved.url };
    };
    const resolved = next(specifier);
    return resolved instanceof Promise ? resolved.then(redirect) : redirect(resolved);
  };
}
