import { isAbsolute } from "node:path";
import { pathToFileURL } from "node:url";
import { inspect } from "node:util";
import { NotCallable } from "../errors/not-callable.ts";
import { invalid } from "../errors/options.ts";
import { Profile } from "./profile.ts";
import type { DefineOptions } from "./types.ts";

export type DefinitionKind = "process" | "task" | "server";

interface Options extends DefineOptions {
  /** A built-in definition stays on the thread that starts it and takes its argument by reference. */
  builtIn?: boolean;
  /** What a thread loads in place of `url`, when a bundler has moved the module. */
  bundle?: string;
}

const USES: Record<DefinitionKind, string> = {
  task: "Run it with await Task.async(definition, input), or for many inputs with asyncStream(inputs, definition).",
  process: "Start it with spawn(definition, arg).",
  server: "Start it with await Server.start(definition, arg), and then ask it with call(pid, name, arg).",
};

/** A task's body takes (input, self); any other takes (self, arg). */
export type Body = (first: never, second: never) => unknown;

/**
 * Code named by module URL and name. A thread has one object for each, which it may learn of from a
 * message before it has imported the module; the import then fills in `body`.
 */
export class Definition extends NotCallable {
  readonly url: string;
  kind: DefinitionKind = "task";
  options: Options = {};
  body: Body | undefined;
  /** The text of the user's code, kept to tell a reloaded module from a clash of names. */
  source: string | undefined;
  /** Whether `body` may run: its module has finished loading on this thread. */
  ready = false;
  readonly profile: Profile;
  /** All that another thread needs to know of it, as one string that a channel can remember. */
  key = "";
  /** What other nodes know it by, since their paths differ: its kind and name. */
  alias = "";

  constructor(url: string, name: string, kind: DefinitionKind, options: Options) {
    super(name);
    this.url = url;
    this.profile = new Profile(url, name);
    this.describe(kind, options);
  }

  static {
    Object.defineProperty(Definition.prototype, inspect.custom, {
      value(this: Definition) {
        return `[${this.kind} definition ${JSON.stringify(this.name)}]`;
      },
    });
  }

  protected errorForCall(): Error {
    const message = `${JSON.stringify(this.name)} is a ${this.kind} definition, not a function. ${USES[this.kind]}`;
    return new TypeError(message);
  }

  describe(kind: DefinitionKind, options: Options): void {
    this.kind = kind;
    this.options = options;
    this.alias = `${kind} ${options.builtIn ? "hornbeam/" : ""}${this.name}`;
    // JSON has no Infinity, which `shutdown` may be.
    this.key = JSON.stringify([this.url, this.name, kind, options], (_, value) =>
      value === Infinity ? "Infinity" : value,
    );
  }
}

const modules = new Map<string, Map<string, Definition>>();

/** This thread's object for a definition, made without a body if the thread has not met it yet. */
export function definitionFor(url: string, name: string, kind: DefinitionKind, options: Options): Definition {
  let definitions = modules.get(url);
  if (definitions === undefined) {
    definitions = new Map();
    modules.set(url, definitions);
  }
  let definition = definitions.get(name);
  if (definition === undefined) {
    definition = new Definition(url, name, kind, options);
    definitions.set(name, definition);
  }
  return definition;
}

const byKey = new Map<string, Definition>();

export function definitionByKey(key: string): Definition {
  let definition = byKey.get(key);
  if (definition === undefined) {
    const revive = (field: string, value: unknown) =>
      field === "shutdown" && value === "Infinity" ? Infinity : value;
    definition = definitionFor(...(JSON.parse(key, revive) as Parameters<typeof definitionFor>));
    byKey.set(key, definition);
  }
  return definition;
}

/** Starts the URL of a definition that this node knows only by its alias. */
export const UNEXPOSED = "hornbeam:unexposed/";

/**
 * A placeholder for a definition that this node does not expose. It can be passed on to a node that does, but fails to
 * load here.
 */
export function unexposedDefinition(alias: string): Definition {
  const [, kind, name] = /^(process|task|server) (.+)$/s.exec(alias) ?? [];
  if (name === undefined) throw new Error("Malformed message: a definition has no kind");
  return definitionFor(UNEXPOSED + kind, name, kind as DefinitionKind, {});
}

/** In the URL of a module that is being imported again, after a failure. */
export const RETRY_QUERY = "hornbeam-retry";

/** Turns `import.meta.url` or `__filename` into the URL that every thread will agree on. */
export function toModuleUrl(caller: string, location: unknown): string {
  if (typeof location === "string") {
    if (isAbsolute(location)) return pathToFileURL(location).href;
    if (URL.canParse(location)) return location.replace(new RegExp(`[?&]${RETRY_QUERY}=\\d+`), "");
  }
  throw invalid(caller, "moduleUrl", "import.meta.url or __filename", location);
}

export function isAsyncFunction(code: object): boolean {
  return (code as { [Symbol.toStringTag]?: string })[Symbol.toStringTag] === "AsyncFunction";
}
