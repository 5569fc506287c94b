import type { Address } from "../../../runtime/src/index.ts";
import { rules } from "../../../runtime/src/internal.ts";
import { refreshExpired } from "../monitor/refresh.ts";
import { BUILT_IN_PROBES, viewOf } from "../monitor/view.ts";
import {
  decodeRequest,
  decodeResponse,
  encodeListResponse,
  encodeRequest,
  encodeResponse,
  SERVICE_PATH,
  ServingStatus,
} from "./messages.ts";

const NOT_FOUND = 5;
const RESOURCE_EXHAUSTED = 8;
/** The protocol's limit on the services in a List. */
const MAX_LISTED = 100;
/**
 * A Watch call polls shared memory this often, because some changes, such as the loss of the monitor, send no
 * message.
 */
const WATCH_MS = 100;

interface Call {
  request: { service: string };
}

interface WatchCall extends Call {
  write(response: { status: number }): unknown;
  end(): unknown;
  on(event: string, listener: () => void): unknown;
}

type Respond = (error: object | null, response?: object) => void;

/** The part of a `@grpc/grpc-js` server that is needed. */
export interface GrpcServer {
  /** Mounts a service. */
  addService(definition: never, implementation: never): void;
}

/** For `addGrpcHealth`. */
export interface GrpcHealthOptions {
  /** How long a call waits for on-request checks, before it answers from their last results. Default 800. */
  maxWait?: number;
}

function method(name: string, responseSerialize: (response: never) => Buffer): object {
  return {
    path: `${SERVICE_PATH}/${name}`,
    requestStream: false,
    responseStream: name === "Watch",
    requestSerialize: encodeRequest,
    requestDeserialize: decodeRequest,
    responseSerialize,
    responseDeserialize: name === "List" ? (bytes: Buffer) => bytes : decodeResponse,
  };
}

/** grpc-js has no event for the start of a graceful shutdown, so this wraps the method that starts one. */
function beforeShutdown(server: GrpcServer, listener: () => void): void {
  const { tryShutdown } = server as { tryShutdown?: unknown };
  if (typeof tryShutdown !== "function") return;
  Object.assign(server, {
    tryShutdown(...args: unknown[]): unknown {
      listener();
      return tryShutdown.apply(server, args);
    },
  });
}

/**
 * Adds `grpc.health.v1.Health` to a `@grpc/grpc-js` server. A service's name is a probe's; the empty name is `ready`.
 * The server's `tryShutdown` ends every open `Watch`.
 */
export function addGrpcHealth(server: GrpcServer, health: Address, options?: GrpcHealthOptions): void {
  rules.checkArgument("addGrpcHealth", "server.addService", server?.addService, rules.callback);
  rules.checkArgument("addGrpcHealth", "health", health, rules.address);
  rules.checkOptions("addGrpcHealth", options, { maxWait: rules.duration });
  const maxWait = options?.maxWait;

  /** For each open Watch, the function that ends it. */
  const watches = new Set<() => void>();
  let wasToldToStop = false;
  // The server's own flag is private, but it also covers a `tryShutdown` that was bound before it was wrapped.
  const isStopping = () => wasToldToStop || (server as { shutdown?: unknown }).shutdown === true;

  async function statusOf(service: string): Promise<number> {
    const probe = service || "ready";
    const before = viewOf(health);
    if (before?.hasProbe(probe) && !isStopping()) await refreshExpired(before, before.read(probe), maxWait);
    const view = viewOf(health);
    if (view?.hasProbe(probe) === false) return ServingStatus.ServiceUnknown;
    return view?.read(probe).passes ? ServingStatus.Serving : ServingStatus.NotServing;
  }

  const implementation = {
    async Check({ request }: Call, respond: Respond) {
      const status = await statusOf(request.service);
      if (status === ServingStatus.ServiceUnknown)
        respond({ code: NOT_FOUND, details: "There is no probe of that name" });
      else respond(null, { status });
    },

    async List(_call: Call, respond: Respond) {
      const own = Object.keys(viewOf(health)?.published.probes ?? {});
      const services = [...new Set(["", ...BUILT_IN_PROBES, ...own])];
      if (services.length > MAX_LISTED) {
        const details = `There are over ${MAX_LISTED} services to list. Ask for each with Check.`;
        return respond({ code: RESOURCE_EXHAUSTED, details });
      }
      const statuses = await Promise.all(
        services.map(async (name) => [name, { status: await statusOf(name) }]),
      );
      respond(null, { statuses: Object.fromEntries(statuses) });
    },

    Watch(call: WatchCall) {
      let sent: number | undefined;
      const send = (status: number) => {
        if (status !== sent) call.write({ status });
        sent = status;
      };
      const forget = () => {
        watches.delete(end);
        clearTimeout(timer);
      };
      // It ends with OK. The protocol has clients call again after any status, and an error would crash a Node
      // client that has no listener for one.
      const end = () => {
        forget();
        send(ServingStatus.NotServing);
        call.end();
      };
      const poll = async () => {
        if (isStopping()) return end();
        const status = await statusOf(call.request.service);
        if (!watches.has(end)) return;
        send(status);
        timer.refresh();
      };
      const timer = setTimeout(poll, WATCH_MS).unref();
      watches.add(end);
      call.on("cancelled", forget);
      call.on("close", forget);
      poll();
    },
  };
  const definition = {
    Check: method("Check", encodeResponse),
    List: method("List", encodeListResponse),
    Watch: method("Watch", encodeResponse),
  };
  server.addService(definition as never, implementation as never);
  beforeShutdown(server, () => {
    wasToldToStop = true;
    for (const end of watches) end();
  });
}
