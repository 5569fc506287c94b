import { ownNodeId } from "../../runtime/src/cluster-api.ts";
import { Definition, describe, failure, rules } from "../../runtime/src/internal.ts";

/** How to join a cluster. */
export interface JoinOptions {
  /** The NATS servers, such as "nats://127.0.0.1:4222", as a list or with commas between. They need JetStream. */
  servers: string | readonly string[];
  /** Nodes meet only nodes with the same cluster name. Letters, digits, "-" and "_". Default "default". */
  cluster?: string;
  /** This node's name, unique in the cluster. Default: the host name and a random ending. */
  node?: string;
  /** The definitions that other nodes may start here. Default: none. */
  expose?: readonly object[];
  /** How long this node may be silent before the others give it up. Default 5000. */
  silenceTimeout?: number;
  /** When more than this waits to be sent to one node, the connection to it ends. Default 256 MiB. */
  maxQueueBytes?: number;
  /** Plain data for the NATS client, such as `user`, `pass`, `token` or `tls`. */
  nats?: object;
  /** A NATS credentials file: its path, or its text. */
  creds?: string;
  /** The seed of a NATS NKey. */
  nkeySeed?: string;
}

/** `JoinOptions`, checked and with the defaults filled in. */
export interface JoinConfig extends Pick<JoinOptions, "nats" | "creds" | "nkeySeed"> {
  servers: string[];
  cluster: string;
  node: string;
  expose: Definition[];
  silenceTimeout: number;
  maxQueueBytes: number;
}

export const silenceTimeout: rules.Rule = rules.integer(100, 3_600_000);

export const nodeName: rules.Rule = rules.rule(
  "a string of 1 to 255 characters",
  (value) => typeof value === "string" && value !== "" && value.length <= 255,
);

const OPTIONS: rules.Rules = {
  servers: rules.required(
    rules.rule('a URL such as "nats://127.0.0.1:4222", or a list of them', (value) => {
      const all = [value].flat();
      return all.length > 0 && all.every(rules.text.test);
    }),
  ),
  // It becomes part of NATS subjects, where dots, stars and spaces have meanings.
  cluster: rules.rule(
    'at most 64 letters, digits, "-" and "_"',
    (value) => typeof value === "string" && /^[\w-]{1,64}$/.test(value),
  ),
  node: nodeName,
  expose: rules.rule(
    "a list of definitions, as made by defineTask, defineProcess and defineServer",
    (value) => Array.isArray(value) && value.every((code) => code instanceof Definition),
  ),
  silenceTimeout,
  maxQueueBytes: rules.limit(1),
  nats: rules.rule("an object", rules.isRecord),
  creds: rules.text,
  nkeySeed: rules.text,
};

export function checkJoinOptions(caller: string, options: JoinOptions): void {
  rules.checkOptions(caller, options ?? {}, OPTIONS);
  const byAlias = new Map<string, Definition>();
  for (const code of (options.expose ?? []) as Definition[]) {
    const { url } = byAlias.get(code.alias) ?? code;
    if (url !== code.url) {
      const clash = `expose lists ${describe(code.name)} from both ${url} and ${code.url}`;
      throw failure("invalid_option", `${caller}: ${clash}. Other nodes go by name alone, so rename one.`);
    }
    byAlias.set(code.alias, code);
  }
}

/** The runtime must be running. */
export function configOf(options: JoinOptions): JoinConfig {
  return {
    ...options,
    // As in NATS_URL. A comma before an "@" is part of a password, unless it follows another server's host and port.
    servers: [options.servers].flat().flatMap((text) => text.split(/(?<=@[^@,]+:\d+),\s*|,\s*(?![^/]*@)/)),
    cluster: options.cluster ?? "default",
    node: options.node ?? `${process.getBuiltinModule("node:os").hostname()}-${ownNodeId()}`,
    expose: (options.expose ?? []) as Definition[],
    silenceTimeout: options.silenceTimeout ?? 5000,
    maxQueueBytes: options.maxQueueBytes ?? 256 * 2 ** 20,
  };
}
