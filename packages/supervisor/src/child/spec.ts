import type {
  Placement,
  Protocol,
  Runnable,
  ServerDefinition,
  ServerSpec,
  TaskDefinition,
  Work,
} from "../../../runtime/src/index.ts";
import {
  type Code,
  checkPlacement,
  copy,
  Definition,
  describe,
  failure,
  isPlainServer,
  placementOf,
  plainServer,
  refusePlainElsewhere,
  rules,
} from "../../../runtime/src/internal.ts";
import type { ChildOptions, ChildSpec, NestedOptions } from "./types.ts";

/** What a spec starts. */
export interface Launch {
  code: Code;
  /** A "step" is a task whose end the start waits for. */
  kind: "process" | "task" | "server" | "step";
  arg: unknown;
  /** A nested supervisor's children, where they are known before it starts. */
  children?: readonly ChildSpec[];
  /** What a poller will run, and where. */
  runs?: { code: Code; placement: Placement };
  /** For a task, the chain of processes that asked for it, as `Task.callers` reports. */
  callers?: string;
}

/** A spec with its defaults filled in. It is plain data, so it can cross threads unless it holds closures. */
export interface Spec extends ChildSpec {
  readonly restart: NonNullable<ChildOptions["restart"]>;
  readonly shutdown: NonNullable<ChildOptions["shutdown"]>;
  readonly launch: Launch;
}

export const NESTED_OPTIONS: rules.Rules = {
  id: rules.text,
  name: rules.name,
  mailbox: rules.mailboxLimit,
  restart: rules.restart,
  shutdown: rules.grace,
  significant: rules.boolean,
  stopLast: rules.boolean,
  backoff: rules.backoff,
  enabled: rules.either(rules.boolean, rules.callback),
  checkEvery: rules.interval,
};

export const CHILD_OPTIONS: rules.Rules = { ...NESTED_OPTIONS, placement: rules.placement };

const SPEC_FIELDS: rules.Rules = {
  ...CHILD_OPTIONS,
  id: rules.required(rules.text),
  restart: rules.required(rules.restart),
  shutdown: rules.required(rules.grace),
  type: rules.required(rules.oneOf("worker", "supervisor")),
  launch: rules.rule("what child() made", rules.isRecord),
};

/** Describes a child: a server, a task or a process, as a definition or as plain code. Nothing starts yet. */
export function child<A, P>(what: ServerDefinition<A, P>, arg: A, options?: ChildOptions): ChildSpec<P>;
export function child<A>(what: TaskDefinition<A, unknown>, arg: A, options?: ChildOptions): ChildSpec;
export function child<M, A>(what: Runnable<M, A>, arg: A, options?: ChildOptions): ChildSpec;
export function child<A, S extends object | void, Calls, Casts>(
  what: ServerSpec<A, S, Calls, Casts>,
  arg: A,
  options?: ChildOptions,
): ChildSpec<Protocol<Calls, Casts>>;
// TypeScript reports a wrong call by the last overload, so that one takes every kind.
export function child<M, A, S extends object | void, Calls, Casts>(
  what:
    | ServerDefinition<A, unknown>
    | TaskDefinition<A, unknown>
    | Runnable<M, A>
    | ServerSpec<A, S, Calls, Casts>,
  arg: NoInfer<A>,
  options?: ChildOptions,
): ChildSpec;
export function child(what: unknown, arg: unknown, options?: ChildOptions): ChildSpec {
  rules.checkOptions("child", options, CHILD_OPTIONS);
  const launch = launchOf(what, arg);
  if (options === undefined)
    rules.warnOfMisplacedOptions("child", launch.code, arg, CHILD_OPTIONS, launch.kind === "task");
  return workerSpec("child", launch, options);
}

function launchOf(what: unknown, arg: unknown): Launch {
  if (what instanceof Definition) return { code: what, kind: what.kind, arg };
  if (typeof what === "function") return { code: what as Code, kind: "process", arg };
  if (!rules.isRecord(what))
    throw rules.invalid("child", "what", "a definition, a function or a server spec", what);
  return { code: plainServer("child", what), kind: "server", arg };
}

/** A child that runs to its end before later children start. If it fails, the supervisor's start fails. */
export function startupStep(id: string, work: Work<void, unknown>): ChildSpec {
  rules.checkArgument("startupStep", "id", id, rules.text);
  rules.checkCode("startupStep", "work", work, "task");
  return workerSpec(
    "startupStep",
    { code: work as Code, kind: "step", arg: undefined },
    { id, restart: "temporary" },
  );
}

/** `options` have been checked. */
export function workerSpec(caller: string, launch: Launch, options: ChildOptions = {}): Spec {
  const { code, kind } = launch;
  const defaults = code instanceof Definition ? code.options : {};
  refusePlainElsewhere(caller, code, placementOf(code, options.placement));
  // Copied now, so that a bad argument is refused here, and every restart gets it as it was.
  if (code instanceof Definition && !code.options.builtIn) launch.arg = copy(launch.arg, "arg");
  return {
    ...options,
    id: options.id ?? (code.name || "anonymous"),
    type: "worker",
    restart: options.restart ?? defaults.restart ?? (kind === "task" ? "temporary" : "permanent"),
    shutdown: options.shutdown ?? defaults.shutdown ?? 5000,
    launch,
  };
}

/**
 * The spec of one of the library's own servers. `options` have been checked, and any that are not child options
 * are ignored.
 */
export function builtInSpec(type: Spec["type"], launch: Omit<Launch, "kind">, options: NestedOptions): Spec {
  const own = Object.entries(options).filter(([key]) => Object.hasOwn(NESTED_OPTIONS, key));
  return {
    ...Object.fromEntries(own),
    id: options.id ?? options.name ?? launch.code.name,
    type,
    restart: options.restart ?? "permanent",
    shutdown: options.shutdown ?? (type === "supervisor" ? Infinity : 5000),
    launch: { ...launch, kind: "server" },
  };
}

/** Specs are checked again where they are used, since they can be spread and altered. */
export function checkSpec(caller: string, name: string, value: unknown, allowsSignificant: boolean): Spec {
  if (!rules.isRecord(value) || value.launch === undefined) {
    throw rules.invalid(caller, name, "a child spec, as made by child(definition, arg)", value);
  }
  rules.checkOptions(caller, value, SPEC_FIELDS);
  const spec = value as unknown as Spec;
  // Another copy of Hornbeam may have made the spec, and this one could not run its code.
  const { code, kind } = spec.launch;
  rules.refuseForeignDefinition(caller, code);
  if (kind === "server" && !(code instanceof Definition) && !isPlainServer(code)) {
    throw rules.invalid(caller, name, "a child spec that this copy of Hornbeam made", spec.id);
  }
  if (spec.significant && (spec.restart === "permanent" || !allowsSignificant)) {
    const fix = allowsSignificant
      ? 'give it restart: "transient" or "temporary"'
      : "it needs a Supervisor with autoShutdown";
    throw failure("invalid_option", `${caller}: child ${describe(spec.id)} cannot be significant; ${fix}`);
  }
  return spec;
}

export function checkSpecs(caller: string, values: unknown, allowsSignificant: boolean): Spec[] {
  if (!Array.isArray(values)) throw rules.invalid(caller, "children", "an array of child specs", values);
  const ids = new Set<string>();
  return Array.from(values, (value, index) => {
    const spec = checkSpec(caller, `children[${index}]`, value, allowsSignificant);
    if (ids.has(spec.id)) {
      throw failure(
        "invalid_option",
        `${caller}: two children have the id ${describe(spec.id)}; give each its own id`,
      );
    }
    ids.add(spec.id);
    return spec;
  });
}

/** Checks placements, down through the nested supervisors. This needs a running runtime, so `child` cannot do it. */
export function checkPlacements(caller: string, specs: readonly ChildSpec[]): void {
  for (const { id, launch, placement } of specs as Spec[]) {
    if (placement !== undefined || launch.code instanceof Definition) {
      checkPlacement(`${caller}: child "${id}"`, launch.code, placementOf(launch.code, placement));
    }
    if (launch.runs !== undefined)
      checkPlacement(`${caller}: child "${id}"`, launch.runs.code, launch.runs.placement);
    if (launch.children !== undefined) checkPlacements(caller, launch.children);
  }
}
