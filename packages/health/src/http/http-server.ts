import { createServer, type Server } from "node:http";
import { defineBuiltInServer, rules } from "../../../runtime/src/internal.ts";
import { type ChildSpec, child, type NestedOptions } from "../../../supervisor/src/index.ts";
import { NESTED_OPTIONS, split } from "../child-options.ts";
import { LISTEN_OPTIONS, Listener, type RequestHandler } from "./listener.ts";

/** For `httpServer`. */
export interface HttpServerOptions extends NestedOptions {
  /** 0 picks a free one; `listeningPort` tells which. */
  port: number;
  /** Default: every address. */
  host?: string;
  /** Makes the server at each start, for HTTPS or other settings. Give it no request listener. */
  create?: () => Server;
  /** At a stop, how long upgraded connections such as WebSockets get to close before they are ended. Default 1000. */
  upgradeGrace?: number;
}

interface Config extends Omit<HttpServerOptions, keyof NestedOptions> {
  handler: RequestHandler;
}

/** Leaves room for a drain delay and the other children, within an application's 25 seconds. */
export const DEFAULT_SHUTDOWN = 15_000;

const code = defineBuiltInServer(import.meta.url, "http server", {
  init: ({ handler, port, host, create = createServer, upgradeGrace }: Config, self) =>
    new Listener(create(), handler, self, upgradeGrace).listen(port, host),
  calls: { port: (listener: Listener) => listener.port },
  terminate: (listener, _reason, self) => listener.drain(self),
});

/**
 * An HTTP server as a supervised child. Its start waits until it listens. When it stops it accepts no more, and
 * waits up to `shutdown` (15,000) for the requests in flight. A handler that throws, at once or later, fails only its request.
 */
export function httpServer(handler: RequestHandler, options: HttpServerOptions): ChildSpec {
  rules.checkArgument("httpServer", "handler", handler, rules.callback);
  rules.checkOptions("httpServer", options ?? {}, {
    ...LISTEN_OPTIONS,
    create: rules.callback,
    upgradeGrace: rules.duration,
    ...NESTED_OPTIONS,
  });
  const [own, childOptions] = split(options, options.name ?? "http server");
  return child(code as never, { ...own, handler } satisfies Config, {
    shutdown: DEFAULT_SHUTDOWN,
    ...childOptions,
  });
}
