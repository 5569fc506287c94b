import type { IncomingMessage, ServerResponse } from "node:http";
import { clock, copyOrError, describe, log, rules } from "../../../runtime/src/internal.ts";

/** How one request ended. */
export interface RequestOutcome {
  /** "aborted": the connection closed before the response had been sent. */
  kind: "finished" | "threw" | "aborted";
  /** As in the request. */
  method: string;
  /** Without the query. */
  path: string;
  /** Of a request that finished. */
  status?: number;
  /** What the handler threw. */
  error?: unknown;
  /** Milliseconds. */
  duration: number;
}

/** What the collectors of `collectRequests` get. `Incoming` may be a framework's own type of request. */
export interface NodeOutcome<Incoming extends IncomingMessage = IncomingMessage> extends RequestOutcome {
  /** The request itself. It is left out when the outcome is logged or copied. */
  readonly request: Incoming;
  /** Its response, left out likewise. */
  readonly response: ServerResponse;
}

/** What the collectors of `collectFetch` get. */
export interface FetchOutcome extends RequestOutcome {
  /** The request itself. It is left out when the outcome is logged or copied. */
  readonly request: Request;
  /** Of a request that finished, and left out likewise. Its body is the client's to read. */
  readonly response?: Response;
}

/** Hears of each request once. If it throws, that is logged and the next collector still runs. */
export type Collector<Outcome extends RequestOutcome = RequestOutcome> = (outcome: Outcome) => unknown;

/** Middleware made by `collectRequests`. */
export interface CollectingMiddleware {
  (request: IncomingMessage, response: ServerResponse, next: () => unknown): unknown;
  /** Express catches errors before `next` returns; mount this after the routes to have them seen. */
  errors(
    error: unknown,
    request: IncomingMessage,
    response: ServerResponse,
    next: (error: unknown) => void,
  ): void;
}

type Ending = Pick<RequestOutcome, "kind" | "status" | "error">;
type Tracker = (ending: Ending, response?: Response) => void;

const COLLECTORS = rules.rule(
  "an array of functions",
  (value) => Array.isArray(value) && value.every(rules.callback.test),
);

/** Returns the function that tells the collectors; only its first call counts. */
function track(
  collectors: readonly Collector<never>[],
  path: string,
  request: IncomingMessage | Request,
  nodeResponse?: ServerResponse,
): Tracker {
  const { method = "" } = request;
  const start = clock();
  let told = false;
  return (ending, response) => {
    if (told) return;
    told = true;
    const outcome = { ...ending, method, path, duration: clock() - start };
    // Not enumerable: collectors log and send outcomes, and a request holds credentials and cannot be copied.
    Object.defineProperties(outcome, {
      request: { value: request },
      response: { value: response ?? nodeResponse },
    });
    Object.freeze(outcome);
    for (const collect of collectors) {
      new Promise((resolve) => resolve(collect(outcome as never))).catch((error) =>
        log("warn", { reason: copyOrError(error) }, `A request collector failed: ${describe(error)}`),
      );
    }
  };
}

/** Middleware that calls each collector, in order, with each request's outcome. An error is still thrown on. */
export function collectRequests<Incoming extends IncomingMessage = IncomingMessage>(
  collectors: readonly Collector<NodeOutcome<Incoming>>[],
): CollectingMiddleware {
  rules.checkArgument("collectRequests", "collectors", collectors, COLLECTORS);
  const trackers = new WeakMap<IncomingMessage, Tracker>();

  function middleware(request: IncomingMessage, response: ServerResponse, next: () => unknown): unknown {
    const end = track(collectors, (request.url ?? "").split("?", 1)[0], request, response);
    trackers.set(request, end);
    response.once("close", () =>
      end(
        response.writableFinished ? { kind: "finished", status: response.statusCode } : { kind: "aborted" },
      ),
    );
    const threw = (error: unknown): never => {
      end({ kind: "threw", error });
      throw error;
    };
    try {
      const result = next();
      return result instanceof Promise ? result.catch(threw) : result;
    } catch (error) {
      return threw(error);
    }
  }

  const errors: CollectingMiddleware["errors"] = (error, request, _response, next) => {
    trackers.get(request)?.({ kind: "threw", error });
    next(error);
  };
  return Object.assign(middleware, { errors });
}

/** Like `collectRequests`, for fetch-style servers, where `next` makes the response. */
export function collectFetch(
  collectors: readonly Collector<FetchOutcome>[],
): (request: Request, next: () => Response | Promise<Response>) => Promise<Response> {
  rules.checkArgument("collectFetch", "collectors", collectors, COLLECTORS);
  return async (request, next) => {
    const end = track(collectors, new URL(request.url).pathname, request);
    const aborted = () => end({ kind: "aborted" });
    if (request.signal.aborted) aborted();
    request.signal.addEventListener("abort", aborted);
    try {
      const response = await next();
      end({ kind: "finished", status: response.status }, response);
      return response;
    } catch (error) {
      end({ kind: "threw", error });
      throw error;
    } finally {
      request.signal.removeEventListener("abort", aborted);
    }
  };
}
