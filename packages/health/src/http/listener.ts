/** An HTTP server that lives as long as its process, and which loses no request when it stops. */

import { once } from "node:events";
import type { IncomingMessage, Server, ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { isMainThread } from "node:worker_threads";
import type { Address, ServerSelf } from "../../../runtime/src/index.ts";
import { ask, clock, rules } from "../../../runtime/src/internal.ts";
import { applicationPhase } from "../../../supervisor/src/index.ts";
import { program } from "../program.ts";
import { failRequest, isolateRequests } from "./isolation.ts";
import { Upgrades } from "./upgrades.ts";

/** Takes a request. It may be async, and may throw. */
export type RequestHandler = (request: IncomingMessage, response: ServerResponse) => unknown;

export const LISTEN_OPTIONS: rules.Rules = {
  port: rules.required(rules.integer(0, 65_535)),
  host: rules.text,
};

/** How often a closing server looks for connections whose last response has ended. */
const SWEEP_MS = 25;
/** Node's default. */
const MAX_BACKLOG = 511;

const DEFAULT_UPGRADE_GRACE_MS = 1000;

export class Listener {
  readonly #server: Server;
  readonly #upgrades = new Upgrades();
  readonly #upgradeGrace: number;
  #closing = false;

  /** Without `handle`, the server has listeners of its own. */
  constructor(
    server: Server,
    handle: RequestHandler | undefined,
    self: ServerSelf,
    upgradeGrace: number = DEFAULT_UPGRADE_GRACE_MS,
  ) {
    this.#server = server;
    this.#upgradeGrace = upgradeGrace;
    self.trapExit = true;
    self.onExit(() => {
      this.#upgrades.end();
      server.close().closeAllConnections();
    });
    isolateRequests(server, self, {
      onRequest: (response) => {
        // Ask the client to close the connection. Otherwise it could send another request just as this server closes it.
        if (this.#closing || applicationPhase() === "draining") response.shouldKeepAlive = false;
      },
      onUpgrade: (request, socket) => this.#upgrades.add(request, socket),
    });
    if (handle === undefined) return;
    server.on("request", (request, response) => {
      const result = handle(request, response);
      if (result instanceof Promise) result.catch((error) => failRequest(response, error));
    });
  }

  /** Accepts from a socket that is already listening. */
  async listenOn(handle: object): Promise<this> {
    await once(this.#server.listen(handle), "listening");
    return this;
  }

  get port(): number {
    return (this.#server.address() as AddressInfo).port;
  }

  /** If it fails, it may be called again. `exclusive` keeps `node:cluster` from sharing the port. */
  async listen(port: number, host: string | undefined, exclusive = false): Promise<this> {
    await once(this.#server.listen({ port, host, exclusive }), "listening").catch((error) => {
      const isUnshared = !exclusive && !isMainThread && program.worker !== undefined;
      explainListenError(
        error,
        isUnshared ? " Workers of node:cluster share a port only if it is opened on their main threads." : "",
      );
    });
    return this;
  }

  /** Stops accepting, closes idle connections, asks upgraded ones to close, and waits for the requests in flight. */
  async drain(self: ServerSelf, onPortFree?: () => void): Promise<void> {
    this.#closing = true;
    // Closing resets the connections that the kernel has completed but Node has not yet accepted. Node accepts one in
    // each turn of the event loop, so yield until no more arrive.
    let arrived = true;
    this.#server.on("connection", () => {
      arrived = true;
    });
    for (let turns = 0; arrived && turns < MAX_BACKLOG; turns++) {
      arrived = false;
      await self.yield();
      await self.yield();
    }
    const closed = once(this.#server.close(), "close");
    onPortFree?.();
    try {
      this.#server.emit("stopping");
    } finally {
      this.#upgrades.askToClose();
      const graceEnd = clock() + this.#upgradeGrace;
      const sweep = setInterval(() => {
        this.#server.closeIdleConnections();
        if (clock() >= graceEnd) this.#upgrades.end();
      }, SWEEP_MS);
      self.onExit(() => clearInterval(sweep));
      await closed;
    }
  }
}

export function explainListenError(error: NodeJS.ErrnoException, more = ""): never {
  if (error.code === "EADDRINUSE") error.message += `. Choose another port; 0 takes any that is free.${more}`;
  throw error;
}

/** The port of an `httpServer`, `httpServers` or `healthServer` child, for one that was given port 0. */
export async function listeningPort(server: Address): Promise<number> {
  rules.checkArgument("listeningPort", "server", server, rules.address);
  return ask(server, "port", undefined, Infinity, undefined, false) as Promise<number>;
}
