/** Loads the NATS client and connects it, with an error for each way that can fail. */

import { readFile } from "node:fs/promises";
import { unescape as decode } from "node:querystring";
import type { Authenticator, NatsConnection } from "@nats-io/transport-node";
import { describe, failure, hasCode } from "../../../runtime/src/internal.ts";
import { Store } from "../names/store.ts";
import type { JoinConfig } from "../options.ts";

type Client = typeof import("@nats-io/transport-node");

const DEFAULTS = {
  timeout: 5000,
  maxReconnectAttempts: -1,
  reconnectTimeWait: 250,
  // A server that refuses this node for a while, as during a change of credentials, is no reason to stop trying.
  ignoreAuthErrorAbort: true,
};
const MIN_PAYLOAD_BYTES = 1024;
/**
 * The client drops a connection after two unanswered pings. A shorter interval would drop a server that is only
 * slow.
 */
const MIN_PING_MS = 2000;

/** There are two connections, so that lease renewals do not queue behind the traffic to other nodes. */
export interface Connections {
  wire: NatsConnection;
  store: Store;
  both: NatsConnection[];
}

export async function closeNats({ both }: Pick<Connections, "both">): Promise<void> {
  await Promise.all(both.map((connection) => connection.close()));
}

/** Leaves nothing open if it rejects. */
export async function openNats(config: JoinConfig): Promise<Connections> {
  const [client, { Kvm }] = await Promise.all([
    import("@nats-io/transport-node"),
    import("@nats-io/kv"),
  ]).catch((cause) => {
    const fix = "Run: npm install @nats-io/transport-node @nats-io/kv";
    throw failure("load_failed", `Cluster.join needs the NATS client. ${fix}`, { cause });
  });
  const wire = await connect(client, config);
  const both = [wire];
  try {
    if ((wire.info?.max_payload ?? 0) < MIN_PAYLOAD_BYTES)
      throw failure(
        "start_failed",
        `Cluster.join: NATS must have a max_payload of at least ${MIN_PAYLOAD_BYTES} bytes`,
      );
    const nats = await connect(client, config);
    both.push(nats);
    const store = await Store.open(nats, new Kvm(nats), config.cluster).catch((cause) => {
      if (hasCode(cause, "start_failed")) throw cause;
      const fix = "Start nats-server with -js, and let this account use JetStream.";
      throw failure("start_failed", `Cluster.join: JetStream is not available (${describe(cause)}). ${fix}`, {
        cause,
      });
    });
    return { wire, store, both };
  } catch (error) {
    await closeNats({ both });
    throw error;
  }
}

async function connect(client: Client, config: JoinConfig): Promise<NatsConnection> {
  const { servers, node, silenceTimeout } = config;
  const authenticator = await authenticatorFor(client, config);
  try {
    return await client.connect({
      ...DEFAULTS,
      name: `hornbeam ${node}`,
      pingInterval: Math.max(silenceTimeout, MIN_PING_MS),
      ...credentialsIn(servers),
      ...config.nats,
      ...(authenticator && { authenticator }),
      servers: servers.map(withoutCredentials),
      noEcho: true,
    });
  } catch (cause) {
    const where = servers.map(withoutCredentials).join(", ");
    if (
      cause instanceof client.AuthorizationError ||
      cause instanceof client.UserAuthenticationExpiredError
    ) {
      const fix = "Check creds, nkeySeed, or the user, pass or token under nats.";
      throw failure("start_failed", `Cluster.join: NATS at ${where} refused the credentials. ${fix}`, {
        cause,
      });
    }
    // A server that wants a client's certificate and gets none just goes quiet.
    const fix =
      "tls" in (config.nats ?? {}) || /certificate/i.test(describe(cause))
        ? "Check servers, and nats.tls: the server's caFile, and a certFile and keyFile if it verifies its clients."
        : "Check servers, and that nats-server -js is running there.";
    throw failure(
      "noconnection",
      `Cluster.join: no connection to NATS at ${where} (${describe(cause)}). ${fix}`,
      { cause },
    );
  }
}

/** No error here may quote a secret. */
async function authenticatorFor(
  client: Client,
  { creds, nkeySeed }: JoinConfig,
): Promise<Authenticator | undefined> {
  if (creds === undefined && nkeySeed === undefined) return undefined;
  try {
    const authenticator =
      creds === undefined
        ? client.nkeyAuthenticator(Buffer.from(nkeySeed as string))
        : client.credsAuthenticator(creds.includes("-----") ? Buffer.from(creds) : await readFile(creds));
    authenticator("a trial");
    return authenticator;
  } catch {
    const problem =
      creds === undefined
        ? 'nkeySeed must be a user\'s seed, which starts with "SU"'
        : "creds must be the text of a NATS credentials file, or the path of one that can be read";
    throw failure("invalid_option", `Cluster.join: ${problem}`);
  }
}

/** Splits "nats://user:pass@host", where the scheme is optional and a password may hold any character. */
const SERVER = /^(\w+:\/\/)?(?:([^:]*)(?::(.*))?@)?([^@]*)$/s;

/** The client itself ignores the `user:pass@` or `token@` of a URL. */
function credentialsIn(servers: string[]): object {
  const [, , user, pass] = SERVER.exec(servers.find((server) => server.includes("@")) ?? "") ?? [];
  if (user === undefined) return {};
  return pass ? { user: decode(user), pass: decode(pass) } : { token: decode(user) };
}

function withoutCredentials(server: string): string {
  return server.replace(SERVER, "$1$4");
}
