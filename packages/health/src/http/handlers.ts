/** The routes, mounted in the two kinds of server that Node has. */
import type { IncomingMessage, ServerResponse } from "node:http";
import type { Address } from "../../../runtime/src/index.ts";
import { rules } from "../../../runtime/src/internal.ts";
import { HTTP_OPTIONS, type HttpOptions, type Incoming } from "./options.ts";
import { NOT_ALLOWED, NOT_FOUND, type Reply, Router } from "./router.ts";

/** A listener for `node:http`, and middleware for Express and similar frameworks. */
export type NodeHandler = (request: IncomingMessage, response: ServerResponse, next?: () => void) => void;

/** Serves /livez, /readyz, /startupz and /healthz, and passes other requests to `next`, or answers 404. */
export function healthHandler(health: Address, options: HttpOptions = {}): NodeHandler {
  rules.checkOptions("healthHandler", options, HTTP_OPTIONS);
  return handlerFor(new Router("healthHandler", health, options));
}

/**
 * Like `healthHandler`, for fetch-style servers such as Hono. Undefined means that the request is not for these
 * routes.
 */
export function healthFetch(
  health: Address,
  options: HttpOptions = {},
): (request: Request) => Promise<Response | undefined> {
  rules.checkOptions("healthFetch", options, HTTP_OPTIONS);
  const router = new Router("healthFetch", health, options);
  return async (request) => {
    const { method, headers } = request;
    const url = new URL(request.url);
    const match = isRead(method) ? router.match(url.pathname + url.search) : undefined;
    if (match === undefined) return undefined;
    const reply = await router.answer(match, {
      header: (name) => headers.get(name) ?? undefined,
      describe: () => ({ headers, url }),
    });
    const empty = method === "HEAD" || [204, 205, 304].includes(reply.code);
    return new Response(empty ? null : reply.body, { status: reply.code, headers: reply.headers });
  };
}

export function handlerFor(router: Router): NodeHandler {
  return (request, response, next) => {
    const cached = request.method === "GET" ? router.cachedReply(request.url) : undefined;
    if (cached !== undefined) return write(response, cached);
    const match = router.match(request.url ?? "");
    if (match === undefined || !isRead(request.method)) {
      return next === undefined ? write(response, match === undefined ? NOT_FOUND : NOT_ALLOWED) : next();
    }
    const reply = router.answer(match, new NodeRequest(request));
    if (reply instanceof Promise) reply.then((later) => write(response, later));
    else write(response, reply);
  };
}

function isRead(method: string | undefined): boolean {
  return method === "GET" || method === "HEAD";
}

function write(response: ServerResponse, { code, headers, body }: Reply): void {
  // Other middleware, such as a timeout, may have answered while a check ran.
  if (!response.headersSent) response.writeHead(code, headers).end(body);
}

class NodeRequest implements Incoming {
  readonly #request: IncomingMessage;

  constructor(request: IncomingMessage) {
    this.#request = request;
  }

  header(name: string): string | undefined {
    return this.#request.headers[name]?.toString();
  }

  describe(): { headers: Headers; url: URL } {
    const { headers, url } = this.#request;
    const plain = Object.entries(headers).filter(([name]) => !name.startsWith(":"));
    return {
      headers: new Headers(plain.map(([name, value]): [string, string] => [name, String(value)])),
      url: new URL(url ?? "/", `http://${headers.host ?? "localhost"}`),
    };
  }
}
