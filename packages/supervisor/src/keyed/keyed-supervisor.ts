/** A server for each key in use. The runtime routes the messages and starts the servers; this process owns their lifetime. */
import type {
  Pid,
  Placement,
  ServerAddress,
  ServerDefinition,
  ServerSelf,
} from "../../../runtime/src/index.ts";
import {
  ask,
  claimKeyspace,
  Definition,
  defineBuiltInServer,
  describe,
  failure,
  hasCode,
  Keyspace,
  keyedPrefix,
  listKeys,
  log,
  makeInspectable,
  placementOf,
  prepareToStart,
  rules,
  share,
  startServer,
  stopKeys,
  stopServer,
  Timeout,
} from "../../../runtime/src/internal.ts";
import { builtInSpec, NESTED_OPTIONS } from "../child/spec.ts";
import type { ChildCounts, ChildInfo, ChildSpec, NestedOptions } from "../child/types.ts";
import { NAMED_OPTIONS, type Named } from "../tree/handlers.ts";

/** How a `KeyedSupervisor` keeps its servers. */
export interface KeyedOptions {
  /** A server that has had no message for this long is stopped, with `terminate`. Default: never. */
  stopAfterIdle?: number;
  /** A message for one key more fails with `max_children`. It counts this node's servers. Default: no limit. */
  maxChildren?: number;
  /** Default: the definition's, else over all schedulers. With "cluster", a key has one server in the whole cluster. */
  placement?: Placement;
  /** How long each server gets to stop before it is killed. Default: the definition's, else 5000. */
  shutdown?: number | "brutal_kill";
}

type Config = KeyedOptions & { code: Definition; name?: string };

interface State {
  keyspace: Keyspace;
  grace: number | "brutal_kill";
}

const OPTIONS: rules.Rules = {
  stopAfterIdle: rules.interval,
  maxChildren: rules.limit(0),
  placement: rules.placement,
  shutdown: rules.grace,
};

const SERVER = rules.rule(
  "a server definition, as made by defineServer",
  (value) => value instanceof Definition && value.kind === "server",
);
const KEY = rules.rule("a string", (value) => typeof value === "string");

const DEFAULT_SHUTDOWN = 5000;
/** Beyond the servers' grace, the supervisor waits this long for a thread that is blocked. */
const BLOCKED_GRACE_MS = 5000;

const supervisor = defineBuiltInServer(import.meta.url, "keyed supervisor", {
  async init(
    { code, name, placement, shutdown, maxChildren = Infinity, stopAfterIdle = Infinity }: Config,
    self: ServerSelf,
  ): Promise<State> {
    self.trapExit = true;
    const grace = shutdown ?? code.options.shutdown ?? DEFAULT_SHUTDOWN;
    const keyspace = claimKeyspace(self, {
      code,
      placement: placementOf(code, placement),
      title: name ?? code.name,
      maxChildren,
      stopAfterIdle,
      stopTimeout: grace === "brutal_kill" ? DEFAULT_SHUTDOWN : grace,
    });
    makeInspectable(self, "supervisor", () => ({ strategy: "keyed", total: keyspace.size, children: [] }));
    self.onExit(() => share(self.pid, undefined).catch(() => {}));
    await share(self.pid, keyspace.settings);
    return { keyspace, grace };
  },
  calls: {
    whichChildren: async ({ keyspace }: State): Promise<ChildInfo[]> =>
      (await listKeys(keyspace)).map(([id, pid]) => ({ id, pid, status: "running", type: "worker" })),
    countChildren: ({ keyspace: { size } }: State): ChildCounts => ({
      specs: size,
      active: size,
      supervisors: 0,
      workers: size,
    }),
    countRestarts: () => 0,
  },
  info() {},
  terminate: ({ keyspace, grace }) =>
    new Promise<void>((resolve, reject) => {
      const { title } = keyspace.settings;
      const deadline = new Timeout(() => {
        log(
          "warn",
          { name: title },
          `Keyed supervisor ${describe(title)} ended without waiting for its servers on a blocked thread`,
        );
        resolve();
      }).set((grace === "brutal_kill" ? 0 : grace) + BLOCKED_GRACE_MS);
      stopKeys(keyspace, grace)
        .then(resolve, reject)
        .finally(() => deadline.cancel());
    }),
});

interface KeyedSupervisorFunctions {
  /** Starts it on this thread. It starts no server until a key has a message. */
  start<P>(server: ServerDefinition<string, P>, options?: KeyedOptions & Named): Promise<Pid>;
  /** Describes it as the child of another supervisor. */
  child<P>(
    server: ServerDefinition<string, P>,
    options?: KeyedOptions & Omit<NestedOptions, "shutdown">,
  ): ChildSpec;
  /** The keys whose servers are running on this node. */
  keys<P>(server: ServerDefinition<string, P>): Promise<string[]>;
  /** Stops a key's server, if it has one, after the messages that it already has. A later message starts another. */
  stopKey<P>(server: ServerDefinition<string, P>, key: string): Promise<void>;
  /** Stops all the servers, and then the supervisor. */
  stop<P>(server: ServerDefinition<string, P>): Promise<void>;
}

/** Keeps one server for each key in use. `init` gets the key. A definition has one such supervisor on a node. */
export const KeyedSupervisor: KeyedSupervisorFunctions = {
  async start(server, options = {}) {
    const caller = "KeyedSupervisor.start";
    rules.checkOptions(caller, options, { ...OPTIONS, ...NAMED_OPTIONS });
    const { link, ...own } = options;
    const config: Config = { ...own, code: definitionOf(caller, server) };
    return startServer(caller, supervisor, config, { name: own.name, link }).catch((error) =>
      Promise.reject(
        hasCode(error, "start_failed") && hasCode(error.reason, "already_started") ? error.reason : error,
      ),
    );
  },

  child(server, options = {}) {
    const caller = "KeyedSupervisor.child";
    rules.checkOptions(caller, options, { ...NESTED_OPTIONS, ...OPTIONS });
    const code = definitionOf(caller, server);
    const { stopAfterIdle, maxChildren, placement, shutdown, ...nested } = options;
    const arg: Config = { code, name: nested.name, stopAfterIdle, maxChildren, placement, shutdown };
    return builtInSpec(
      "supervisor",
      { code: supervisor, arg },
      { ...nested, id: nested.id ?? nested.name ?? code.name },
    );
  },

  keys: async (server) => (await listKeys(keyspaceOf("KeyedSupervisor.keys", server))).map(([key]) => key),

  async stopKey(server, key) {
    const caller = "KeyedSupervisor.stopKey";
    const { prefix } = keyspaceOf(caller, server);
    rules.checkArgument(caller, "key", key, KEY);
    // The server has ended, or there was none. Either way the key is stopped.
    await ask(prefix + key, undefined, "shutdown", Infinity, undefined, false).catch((error) => {
      if (!hasCode(error, "noproc") && (!hasCode(error, "exit") || error.reason === "noconnection"))
        throw error;
    });
  },

  stop: async (server) =>
    stopServer("KeyedSupervisor.stop", keyspaceOf("KeyedSupervisor.stop", server).supervisor),
};

/** An address for `call`, `cast` and `send`, which start the key's server if it is not running. It can be sent. */
export function keyed<P>(server: ServerDefinition<string, P>, key: string): ServerAddress<P> {
  const { name } = definitionOf("keyed", server);
  rules.checkArgument("keyed", "key", key, KEY);
  return keyedPrefix(name) + key;
}

function definitionOf(caller: string, server: unknown): Definition {
  rules.checkArgument(caller, "server", server, SERVER);
  return server as Definition;
}

function keyspaceOf(caller: string, server: unknown): Keyspace {
  const { name } = definitionOf(caller, server);
  prepareToStart(caller);
  const keyspace = Keyspace.named(name);
  if (keyspace === undefined)
    throw failure("noproc", `${caller}: ${describe(name)} has no keyed supervisor on this node`);
  return keyspace;
}
