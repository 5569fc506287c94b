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

/** Hears of each request once. If it throws, that is logged and the next collector still runs. */
export type Collector = (outcome: RequestOutcome) => unknown;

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

const COLLECTORS = rules.rule(
  "an array of functions",
  (value) => Array.isArray(value) && value.every(rules.callback.test),
);

/** Returns the function that tells the collectors; only its first call counts. */
function track(collectors: readonly Collector[], method: string, path: string): (ending: Ending) => void {
  const start = clock();
  let told = false;
  return (ending) => {
    if (told) return;
    told = true;
    const outcome = Object.freeze({ ...ending, method, path, duration: clock() - start });
    for (const collect of collectors) {
      new Promise((resolve) => resolve(collect(outcome))).catch((error) =>
        log("warn", { reason: copyOrError(error) }, `A request collector failed: ${describe(error)}`),
      );
    }
  };
}

/** Middleware that calls each collector, in order, with each request's outcome. An error is still thrown on. */
export function collectRequests(collectors: readonly Collector[]): CollectingMiddleware {
  rules.checkArgument("collectRequests", "collectors", collectors, COLLECTORS);
  const trackers = new WeakMap<IncomingMessage, (ending: Ending) => void>();

  function middleware(request: IncomingMessage, response: ServerResponse, next: () => unknown): unknown {
    const end = track(collectors, request.method ?? "", (request.url ?? "").split("?", 1)[0]);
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
  collectors: readonly Collector[],
): (request: Request, next: () => Response | Promise<Response>) => Promise<Response> {
  rules.checkArgument("collectFetch", "collectors", collectors, COLLECTORS);
  return async (request, next) => {
    const end = track(collectors, request.method, new URL(request.url).pathname);
    const aborted = () => end({ kind: "aborted" });
    if (request.signal.aborted) aborted();
    request.signal.addEventListener("abort", aborted);
    try {
      const response = await next();
      end({ kind: "finished", status: response.status });
      return response;
    } catch (error) {
      end({ kind: "threw", error });
      throw error;
    } finally {
      request.signal.removeEventListener("abort", aborted);
    }
  };
}
