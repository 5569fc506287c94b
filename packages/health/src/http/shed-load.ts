import type { IncomingMessage, ServerResponse } from "node:http";
import type { Address } from "../../../runtime/src/index.ts";
import { rules } from "../../../runtime/src/internal.ts";
import { viewOf } from "../monitor/view.ts";
import { HTTP_OPTIONS, type HttpOptions } from "./options.ts";
import { Router } from "./router.ts";

/** For `shedLoad`. The route options say which paths are exempt, and should match those of the health routes. */
export interface ShedOptions extends Pick<HttpOptions, "prefix" | "paths" | "probes" | "info" | "metrics"> {
  /** Default "ready". */
  probe?: string;
  /** In seconds. Default 5. */
  retryAfter?: number;
}

const { prefix, paths, probes, info, metrics } = HTTP_OPTIONS;
const OPTIONS = { prefix, paths, probes, info, metrics, probe: rules.text, retryAfter: rules.integer(0) };

const BODY = "service unavailable\n";
const LIFECYCLE = ["lifecycle"];

function shedder(
  caller: string,
  health: Address,
  options: ShedOptions,
): (target: string) => Record<string, string> | undefined {
  rules.checkOptions(caller, options, OPTIONS);
  const { probe = "ready", retryAfter = 5 } = options;
  const exempt = new Router(caller, health, options);
  const headers = {
    "retry-after": String(retryAfter),
    "content-type": "text/plain; charset=utf-8",
    "cache-control": "no-store",
  };
  return (target) => {
    const view = viewOf(health);
    // Draining is no reason to shed load: it fails `ready` early so that the requests which still arrive can be served.
    const passes = view?.hasProbe(probe) && view.read(probe, view.isDraining ? LIFECYCLE : undefined).passes;
    return passes || exempt.match(target) ? undefined : headers;
  };
}

/** Middleware that answers 503 with `Retry-After` while a probe fails. The health routes are exempt. */
export function shedLoad(
  health: Address,
  options: ShedOptions = {},
): (request: IncomingMessage, response: ServerResponse, next: () => void) => void {
  const refusal = shedder("shedLoad", health, options);
  return (request, response, next) => {
    const headers = refusal(request.url ?? "");
    if (headers === undefined) next();
    else response.writeHead(503, headers).end(BODY);
  };
}

/** Like `shedLoad`, for fetch-style servers. Undefined lets the request through. */
export function shedLoadFetch(
  health: Address,
  options: ShedOptions = {},
): (request: Request) => Response | undefined {
  const refusal = shedder("shedLoadFetch", health, options);
  return (request) => {
    const headers = refusal(new URL(request.url).pathname);
    return headers && new Response(BODY, { status: 503, headers });
  };
}
