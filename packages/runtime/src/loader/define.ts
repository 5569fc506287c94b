import {
  type Body,
  type Definition,
  type DefinitionKind,
  definitionFor,
  toModuleUrl,
} from "../definition/definition.ts";
import type {
  DefineOptions,
  ProcessDefinition,
  ProcessFn,
  TaskDefinition,
  TaskFn,
} from "../definition/types.ts";
import { describe, failure } from "../errors/hornbeam-error.ts";
import {
  callback,
  checkArgument,
  checkOptions,
  duration,
  either,
  oneOf,
  type Rule,
  text,
} from "../errors/options.ts";
import { isGuestThread } from "../memory/thread-table.ts";
import { placement } from "../placement/threads.ts";
import { bundleOf } from "./bundles.ts";
import { isImporting } from "./loader.ts";

export const restart: Rule = oneOf("permanent", "transient", "temporary");
export const grace: Rule = either(duration, oneOf("brutal_kill"));

const DEFINE_OPTIONS = { placement, restart, shutdown: grace };

/** Names a process body so that any thread can load it. Call it at a module's top level, with `import.meta.url`. */
export function defineProcess<M = unknown, A = void>(
  moduleUrl: string,
  name: string,
  body: ProcessFn<M, A>,
  options?: DefineOptions,
): ProcessDefinition<M, A> {
  checkArgument("defineProcess", "body", body, callback);
  return define("defineProcess", "process", moduleUrl, name, body, String(body), options) as never;
}

/** Names a task so that any thread can load it. Call it at a module's top level, with `import.meta.url`. */
export function defineTask<I, O>(
  moduleUrl: string,
  name: string,
  body: TaskFn<I, O>,
  options?: DefineOptions,
): TaskDefinition<I, O> {
  checkArgument("defineTask", "body", body, callback);
  return define("defineTask", "task", moduleUrl, name, body, String(body), options) as never;
}

export function define(
  caller: string,
  kind: DefinitionKind,
  moduleUrl: string,
  name: string,
  body: Body,
  source: string,
  options: DefineOptions | undefined,
): Definition {
  const url = toModuleUrl(caller, moduleUrl);
  checkArgument(caller, "name", name, text);
  checkOptions(caller, options, DEFINE_OPTIONS);
  const definition = definitionFor(url, name, kind, {});
  const bundle = bundleOf(url);
  // A build may hold one module several times, each minified in its own way.
  const isAgain = definition.source !== undefined && definition.options.bundle === bundle;
  if (isAgain && (definition.source !== source || definition.kind !== kind)) {
    throw failure(
      "invalid_option",
      `${caller}: ${url} defines ${describe(name)} twice, as ${describe(definition.source)} and as ` +
        `${describe(source)}. Give each a name of its own.`,
    );
  }
  definition.describe(kind, bundle === undefined ? { ...options } : { ...options, bundle });
  definition.body = body;
  definition.source = source;
  // On a guest or during an import, the rest of the module must run before the body may, so `loadDefinition` sets
  // `ready`.
  if (!isGuestThread() && !isImporting()) definition.ready = true;
  return definition;
}
