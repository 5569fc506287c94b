/** An HTTP server that lives as long as its process, and which loses no request when it stops. */
import { once } from "node:events";
import type { IncomingMessage, Server, ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { isMainThread } from "node:worker_threads";
import type { Address, ServerSelf } from "../../../runtime/src/index.ts";
import {
  ask,
  copyOrError,
  describe,
  isCausedByServerCrash,
  log,
  rules,
} from "../../../runtime/src/internal.ts";
import { applicationPhase } from "../../../supervisor/src/index.ts";
import { program } from "../program.ts";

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

export class Listener {
  readonly #server: Server;
  #closing = false;

  constructor(server: Server, handle: RequestHandler, self: ServerSelf) {
    this.#server = server;
    self.trapExit = true;
    self.onExit(() => server.close().closeAllConnections());
    server.on("request", (request, response) => {
      // Ask the client to close the connection. Otherwise it could send another request just as this server closes it.
      if (this.#closing || applicationPhase() === "draining") response.shouldKeepAlive = false;
      try {
        const result = handle(request, response);
        if (result instanceof Promise) result.catch((error) => fail(response, error));
      } catch (error) {
        fail(response, error);
      }
    });
  }

  get port(): number {
    return (this.#server.address() as AddressInfo).port;
  }

  /** If it fails, it may be called again. `exclusive` keeps `node:cluster` from sharing the port. */
  async listen(port: number, host: string | undefined, exclusive = false): Promise<this> {
    await once(this.#server.listen({ port, host, exclusive }), "listening").catch((error) => {
      if (error.code !== "EADDRINUSE") throw error;
      error.message += ". Choose another port; 0 takes any that is free.";
      if (!exclusive && !isMainThread && program.worker !== undefined)
        error.message += " Workers of node:cluster share a port only if it is opened on their main threads.";
      throw error;
    });
    return this;
  }

  /** Stops accepting, closes idle connections, and waits for the requests in flight. */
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
    const sweep = setInterval(() => this.#server.closeIdleConnections(), SWEEP_MS);
    self.onExit(() => clearInterval(sweep));
    await closed;
  }
}

/** Fails only this request. Crashing the server would also drop the others in flight. */
function fail(response: ServerResponse, error: unknown): void {
  if (!isCausedByServerCrash(error))
    log("error", { reason: copyOrError(error) }, `A request handler failed: ${describe(error)}`);
  if (!response.headersSent) response.writeHead(500).end();
  else if (!response.writableEnded) response.destroy();
}

/** The port of an `httpServer` or `healthServer` child, for one that was given port 0. */
export async function listeningPort(server: Address): Promise<number> {
  rules.checkArgument("listeningPort", "server", server, rules.address);
  return ask(server, "port", undefined, Infinity, undefined, false) as Promise<number>;
}
