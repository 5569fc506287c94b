import cluster from "node:cluster";
import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { exited, type ServerSelf } from "../../../runtime/src/index.ts";
import {
  ask,
  defineBuiltInServer,
  describe,
  failure,
  hasCode,
  log,
  rules,
  startServer,
  terminate,
} from "../../../runtime/src/internal.ts";
import { type ChildSpec, child } from "../../../supervisor/src/index.ts";
import { Reporter } from "../record/reporter.ts";
import { Access } from "./access.ts";
import { loadPage } from "./page.ts";
import { respond } from "./routes.ts";

/** Where the observer listens, and who may look. */
export interface ObserverOptions {
  /** Default 0: any free port. */
  port?: number;
  /** Default "127.0.0.1". On any address but loopback, every request needs the token. */
  host?: string;
  /** If given, it is required even on loopback. Default: none there, and a random one elsewhere. */
  token?: string;
  /** More names that may appear in `Host`, such as a proxy's. */
  allowedHosts?: readonly string[];
}

/** For `observerChild`. */
export interface ObserverChildOptions extends ObserverOptions {
  /** Its id among its siblings. Default "observer". */
  id?: string;
  /** Gets the page's address at each start. */
  onListening?: (url: string) => void;
}

/** A running observer. It keeps the program alive until it is closed, or until `shutdown`. */
export interface Observer {
  /** The page's address, with the token if there is one. */
  url: string;
  /** Stops serving and sampling. */
  close(): Promise<void>;
}

const OPTIONS = {
  port: rules.integer(0, 65_535),
  host: rules.text,
  token: rules.rule(
    "at least 16 characters of printable ASCII, without spaces",
    (value) => typeof value === "string" && /^[!-~]{16,}$/.test(value),
  ),
  allowedHosts: rules.rule(
    'host names without a scheme or port, such as ["ops.example.com"]',
    (value) =>
      Array.isArray(value) && value.every((name) => typeof name === "string" && /^[\w.-]+$/.test(name)),
  ),
};

async function init(options: ObserverChildOptions, self: ServerSelf): Promise<{ url: string }> {
  const { port = 0, host = "127.0.0.1" } = options;
  const page = await loadPage();
  const server = createServer();
  self.onExit(() => server.close().closeAllConnections());
  // Under node:cluster, workers would otherwise share a port, and a page would see each of them in turn.
  const listen = (port: number) => once(server.listen({ port, host, exclusive: true }), "listening");
  await listen(port).catch(async (error) => {
    // Every worker is given the same port, and only the first can have it.
    if (error.code !== "EADDRINUSE" || !cluster.isWorker) throw error;
    await listen(0);
    const taken = (server.address() as AddressInfo).port;
    log(
      "warn",
      { port: taken },
      `Port ${port} is in use, so the observer of worker ${cluster.worker?.id} is on port ${taken}`,
    );
  });
  const bound = server.address() as AddressInfo;
  const site = { page, access: new Access(bound.address, { ...options, host }), reporter: new Reporter() };
  self.onExit(() => site.reporter.stop());
  server.on("request", (request, response) => respond(site, request, response));
  const url = urlOf(bound, site.access.token);
  options.onListening?.(url);
  return { url };
}

function urlOf({ address, family, port }: AddressInfo, token: string | undefined): string {
  const host = ["0.0.0.0", "::"].includes(address)
    ? "127.0.0.1"
    : family === "IPv6"
      ? `[${address}]`
      : address;
  return `http://${host}:${port}/${token === undefined ? "" : `?token=${encodeURIComponent(token)}`}`;
}

const observer = defineBuiltInServer(import.meta.url, "observer", { init, calls: { url: ({ url }) => url } });

/** The observer as a supervised child, which stops and restarts with its supervisor. */
export function observerChild(options?: ObserverChildOptions): ChildSpec {
  rules.checkOptions("observerChild", options, { ...OPTIONS, id: rules.text, onListening: rules.callback });
  return child(observer as never, { ...options }, { id: options?.id });
}

/** Serves a live, read-only page of this program's processes, from the calling thread. */
export async function startObserver(options?: ObserverOptions): Promise<Observer> {
  rules.checkOptions("startObserver", options, OPTIONS);
  const pid = await startServer("startObserver", observer, { ...options }).catch((error) => {
    if (!hasCode(error, "start_failed") || !("syscall" in Object(error.reason))) throw error;
    const { reason } = error;
    const fix = "Choose another port or host; port 0 takes any that is free.";
    throw failure("start_failed", `startObserver: ${describe(reason)}. ${fix}`, { reason, cause: reason });
  });
  return {
    url: (await ask(pid, "url", undefined, Infinity, undefined, false)) as string,
    async close() {
      terminate(pid, "shutdown");
      await exited(pid);
    },
  };
}
