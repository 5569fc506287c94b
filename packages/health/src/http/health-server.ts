import { createServer } from "node:http";
import { type Address, defineServer } from "../../../runtime/src/index.ts";
import { blockedThreads, rules } from "../../../runtime/src/internal.ts";
import { type ChildSpec, child, type NestedOptions } from "../../../supervisor/src/index.ts";
import { NESTED_OPTIONS, split } from "../child-options.ts";
import { program } from "../program.ts";
import type { Verdict } from "../status.ts";
import { SharedPort } from "../workers/shared-port.ts";
import { handlerFor } from "./handlers.ts";
import { LISTEN_OPTIONS, Listener } from "./listener.ts";
import { HTTP_OPTIONS, type HttpOptions, tokenOrBoolean } from "./options.ts";
import { Router } from "./router.ts";
import { LocalSource } from "./source.ts";

/** For `healthServer`. It has a thread of its own, so it takes no functions. */
export interface HealthServerOptions extends Omit<HttpOptions, "details" | "format">, NestedOptions {
  /** 0 picks a free one; `listeningPort` tells which. */
  port: number;
  /** Default: every address. */
  host?: string;
  /** Who may see messages, data and metadata: everyone, or bearers of a token. Default: no one. */
  details?: boolean | { token: string };
  /** `live` fails once the main thread or a scheduler has been stuck this long. Default 10,000. */
  stuckAfter?: number;
}

interface Config extends Omit<HealthServerOptions, keyof NestedOptions> {
  health: Address;
  /** Passed on, since the server's thread may have started before this package was loaded. */
  worker: number | undefined;
}

const { format: _, ...ROUTE_OPTIONS } = HTTP_OPTIONS;
const OPTIONS = {
  ...ROUTE_OPTIONS,
  ...LISTEN_OPTIONS,
  details: tokenOrBoolean,
  stuckAfter: rules.interval,
  ...NESTED_OPTIONS,
};

const Standalone = defineServer(
  import.meta.url,
  "health server",
  {
    async init({ health, worker, port, host, stuckAfter = 10_000, ...options }: Config, self) {
      let threads: Verdict | undefined;
      const poll = () => {
        const stuck = blockedThreads(stuckAfter).map((place) =>
          place === "main" ? "the main thread" : `scheduler ${place}`,
        );
        threads =
          stuck.length === 0
            ? undefined
            : { status: "outage", message: `Stuck for over ${stuckAfter} ms: ${stuck.join(", ")}` };
      };
      const watch = setInterval(poll, Math.min(1000, stuckAfter / 4));
      self.onExit(() => clearInterval(watch));
      const local = new LocalSource(health, options.maxWait, () => threads);
      const shared =
        worker === undefined || port === 0 ? undefined : new SharedPort(worker, local, options.maxWait);
      const router = new Router("healthServer", health, options, shared ?? local);
      const listener = new Listener(createServer(), handlerFor(router), self);
      const listen = () => listener.listen(port, host, true);
      self.onExit(() => shared?.close());
      await (shared ? shared.open(port, host, listen) : listen());
      return { listener, shared, port: port || listener.port };
    },
    calls: { port: ({ port }) => port },
    terminate: ({ listener, shared }, _reason, self) => listener.drain(self, () => shared?.release()),
  },
  { placement: "dedicated", shutdown: 1000 },
);

/**
 * The health routes on a thread of their own, so they answer while the main thread is stuck. It stops after its
 * siblings. Workers of `node:cluster` share its port, and each answer covers them all.
 */
export function healthServer(health: Address, options: HealthServerOptions): ChildSpec {
  rules.checkOptions("healthServer", options ?? {}, OPTIONS);
  // Refuses clashing paths now, rather than at the start.
  new Router("healthServer", health, options);
  const [own, childOptions] = split(options, options.name ?? "health server");
  return child(Standalone, { ...own, health, worker: program.worker }, { stopLast: true, ...childOptions });
}
