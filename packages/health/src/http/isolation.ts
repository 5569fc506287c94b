/** Makes an error in the code of one request, or of one upgraded connection, fail that alone. */
import type { EventEmitter } from "node:events";
import type { IncomingMessage, Server, ServerResponse } from "node:http";
import type { Duplex } from "node:stream";
import type { ServerSelf } from "../../../runtime/src/index.ts";
import {
  copyOrError,
  describe,
  type Isolated,
  isCausedByServerCrash,
  isolate,
  log,
} from "../../../runtime/src/internal.ts";

const REQUEST_EVENTS: ReadonlySet<unknown> = new Set(["request", "checkContinue", "checkExpectation"]);
const UPGRADE_EVENTS: ReadonlySet<unknown> = new Set(["upgrade", "connect"]);

export interface Hooks {
  /** Each is called before the server's own listeners. */
  onRequest(response: ServerResponse): void;
  onUpgrade(request: IncomingMessage, socket: Duplex): void;
}

/** It wraps `emit`, and so covers the listeners of any framework, whenever they are added. */
export function isolateRequests(server: Server, self: ServerSelf, hooks: Hooks): void {
  const emit = server.emit.bind(server) as (...args: unknown[]) => boolean;
  server.emit = ((...args: unknown[]): boolean => {
    const [event, request, other] = args as [unknown, IncomingMessage, ServerResponse & Duplex];
    const isRequest = REQUEST_EVENTS.has(event);
    if (!isRequest && !UPGRADE_EVENTS.has(event)) return emit(...args);
    const isolated = isolate(self, (error) => (isRequest ? failRequest : failConnection)(other, error));
    if (isRequest) {
      hooks.onRequest(other);
      isolateEvents(request, isolated);
    } else hooks.onUpgrade(request, other);
    isolateEvents(other, isolated);
    return isolated(emit, ...args) ?? true;
  }) as Server["emit"];
}

/** Node emits these events from the server's context, and not from that of whoever listens. */
function isolateEvents(emitter: EventEmitter, isolated: Isolated): void {
  const emit = emitter.emit.bind(emitter);
  emitter.emit = (event, ...args) =>
    (event === "error" || emitter.listenerCount(event) > 0) && (isolated(emit, event, ...args) ?? true);
}

export function failRequest(response: ServerResponse, error: unknown): void {
  report("A request handler failed", error);
  if (response.headersSent) {
    if (!response.writableEnded) response.destroy();
    return;
  }
  // These describe a body that will not come.
  for (const name of ["content-length", "content-encoding", "content-type"]) response.removeHeader(name);
  response.writeHead(500).end();
}

function failConnection(socket: Duplex, error: unknown): void {
  report("An upgraded connection failed", error);
  socket.destroy();
}

function report(what: string, error: unknown): void {
  if (!isCausedByServerCrash(error))
    log("error", { reason: copyOrError(error) }, `${what}: ${describe(error)}`);
}
