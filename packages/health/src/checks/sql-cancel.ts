/**
 * Queries that stop on the server when their run times out. The rules:
 *
 * 1. A cancel never reaches a query of the application's.
 * 2. At most one connection of a pool is held at a time, and one whose query was cancelled is never given back.
 * 3. The promise settles only once the query is over, or its connection is given up, since the next run then begins.
 */
import { connect, type Socket } from "node:net";
import { setTimeout as pause } from "node:timers/promises";
import { field, hasMethods } from "./clients.ts";
import { settlesBefore, settlesWithin } from "./one-at-a-time.ts";

/** How long a server gets to act on a cancel. */
const GRACE_MS = 1000;
const MAX_GRACE_MS = 600_000;
const PG_CANCEL_REQUEST = 80_877_102;

type Query = (signal: AbortSignal) => Promise<unknown>;

interface PgClient {
  query(text: string): Promise<unknown>;
  on(event: "error", listener: () => void): unknown;
  off(event: "error", listener: () => void): unknown;
  getTransactionStatus(): string | null;
  release(destroy: boolean): void;
  host: string;
  port: number;
  processID: number;
  secretKey: number;
  pipeline?: boolean;
  connection?: { stream: Socket };
  _activeQuery: unknown;
  _queryQueue: unknown[];
}

interface MysqlConnection {
  query(text: string, values?: unknown[]): Promise<unknown[][]>;
  release(): void;
  destroy(): void;
  threadId: number;
  connection: { stream?: Socket };
}

type PgPool = { connect(): Promise<PgClient> };
type MysqlPool = { getConnection(): Promise<MysqlConnection> };

const ignore = () => {};

/** Undefined for a client whose queries cannot be cancelled safely. */
export function cancellableQuery(client: object, text: string): Query | undefined {
  if (hasMethods(client, "connect") && typeof field(client, "waitingCount") === "number")
    return onPgPool(client as PgPool, text);
  if (hasMethods(client, "getTransactionStatus") && Array.isArray(field(client, "_queryQueue")))
    return onPgClient(client as PgClient, text);
  if (hasMethods(client, "getConnection") && hasMethods(field(client, "pool"), "promise"))
    return onMysqlPool(client as MysqlPool, text);
  return undefined;
}

function onPgPool(pool: PgPool, text: string): Query {
  let grace = GRACE_MS;
  return async (signal) => {
    const client = await pool.connect();
    // The query reports a lost connection too, and an `error` with no listener would end the program.
    client.on("error", ignore);
    let isSound = true;
    try {
      signal.throwIfAborted();
      isSound = false;
      const query = client.query(text);
      if (!(await settlesBefore(query, signal))) {
        void cancelPg(client);
        if (!(await settlesWithin(query, grace))) {
          // The connection may be dead, so it must go. But if only the cancel was lost, the query stays on the server;
          // waiting longer each time keeps those few.
          grace = Math.min(grace * 2, MAX_GRACE_MS);
          throw signal.reason;
        }
      }
      grace = GRACE_MS;
      const result = await query;
      isSound = !signal.aborted;
      return result;
    } finally {
      client.release(!isSound);
      client.off("error", ignore);
    }
  };
}

/** The application's queries wait behind this one, on the same connection. */
function onPgClient(client: PgClient, text: string): Query {
  return async (signal) => {
    const query = client.query(text);
    const ours = client._queryQueue.at(-1) ?? client._activeQuery;
    if (await settlesBefore(query, signal)) return query;
    do {
      // Within a transaction of the application's, a cancel would undo it.
      if (client._activeQuery !== ours || client.pipeline || client.getTransactionStatus() !== "I") continue;
      // Until the client reads that this query is over it sends no other, which the cancel could hit instead.
      const stream = client.connection?.stream.pause();
      await cancelPg(client);
      stream?.resume();
    } while (!(await settlesWithin(query, GRACE_MS)));
    return query;
  };
}

/** Postgres takes a cancel on a connection of its own, with no signing in, and closes that once it has acted. */
async function cancelPg({ host, port, processID, secretKey, connection }: PgClient): Promise<void> {
  if (!Number.isInteger(processID) || !Number.isInteger(secretKey)) return;
  const request = Buffer.alloc(16);
  for (const [index, word] of [16, PG_CANCEL_REQUEST, processID, secretKey].entries())
    request.writeInt32BE(word | 0, index * 4);
  // By address, since a name may stand for several servers.
  const socket = host.startsWith("/")
    ? connect(`${host}/.s.PGSQL.${port}`)
    : connect(port, connection?.stream.remoteAddress ?? host);
  const closed = new Promise((resolve) => socket.on("close", resolve));
  socket.on("error", ignore).resume().write(request);
  await settlesWithin(closed, GRACE_MS);
  socket.destroy();
}

function onMysqlPool(pool: MysqlPool, text: string): Query {
  return async (signal) => {
    const connection = await pool.getConnection();
    if (signal.aborted) connection.release();
    signal.throwIfAborted();
    const query = connection.query(text);
    if (await settlesBefore(query, signal)) return query.finally(() => connection.release());
    const { threadId } = connection;
    discard(connection);
    while (await killMysql(pool, threadId, text)) await pause(GRACE_MS / 10, undefined, { ref: false });
    throw signal.reason;
  };
}

/** Gives whether the query was still running. */
async function killMysql(pool: MysqlPool, threadId: number, text: string): Promise<boolean> {
  const connection = await pool.getConnection();
  const kill = async () => {
    // Behind a balancer this may be another server, where the same id is someone else's.
    const [threads] = await connection.query("SELECT INFO FROM information_schema.PROCESSLIST WHERE ID = ?", [
      threadId,
    ]);
    const bare = (query: unknown) => String(query).replace(/[\s;]+/g, "");
    const isRunning = threads.some((thread) => bare(Object.values(Object(thread))[0]) === bare(text));
    if (isRunning) await connection.query("KILL QUERY ?", [threadId]);
    return isRunning;
  };
  const killing = kill();
  if (await settlesWithin(killing, GRACE_MS)) return killing.finally(() => connection.release());
  discard(connection);
  return false;
}

function discard(connection: MysqlConnection): void {
  connection.destroy();
  // That only half closes the socket, which a server that is stuck never finishes.
  connection.connection.stream?.destroy();
}
