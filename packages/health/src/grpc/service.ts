import type { Address } from "../../../runtime/src/index.ts";
import { rules } from "../../../runtime/src/internal.ts";
import { refreshExpired } from "../monitor/refresh.ts";
import { viewOf } from "../monitor/view.ts";
import {
  decodeRequest,
  decodeResponse,
  encodeRequest,
  encodeResponse,
  SERVICE_PATH,
  ServingStatus,
} from "./messages.ts";

const NOT_FOUND = 5;
/**
 * A Watch call polls shared memory this often, because some changes, such as the loss of the monitor, send no
 * message.
 */
const WATCH_MS = 100;

interface WatchCall {
  request: { service: string };
  write(response: { status: number }): unknown;
  on(event: string, listener: () => void): unknown;
}

/** The part of a `@grpc/grpc-js` server that is needed. */
export interface GrpcServer {
  /** Mounts a service. */
  addService(definition: never, implementation: never): void;
}

function method(name: string, responseStream: boolean): object {
  return {
    path: `${SERVICE_PATH}/${name}`,
    requestStream: false,
    responseStream,
    requestSerialize: encodeRequest,
    requestDeserialize: decodeRequest,
    responseSerialize: encodeResponse,
    responseDeserialize: decodeResponse,
  };
}

/** Adds `grpc.health.v1.Health` to a `@grpc/grpc-js` server. A service's name is a probe's; the empty name is `ready`. */
export function addGrpcHealth(server: GrpcServer, health: Address): void {
  rules.checkArgument("addGrpcHealth", "server.addService", server?.addService, rules.callback);
  rules.checkArgument("addGrpcHealth", "health", health, rules.address);

  function statusOf(probe: string): number {
    const view = viewOf(health);
    if (view?.hasProbe(probe) === false) return ServingStatus.ServiceUnknown;
    return view?.read(probe).passes ? ServingStatus.Serving : ServingStatus.NotServing;
  }

  async function freshStatusOf(service: string): Promise<number> {
    const probe = service || "ready";
    const view = viewOf(health);
    if (view?.hasProbe(probe)) await refreshExpired(view, view.read(probe));
    return statusOf(probe);
  }

  const implementation = {
    async Check({ request }: WatchCall, respond: (error: object | null, response?: object) => void) {
      const status = await freshStatusOf(request.service);
      if (status === ServingStatus.ServiceUnknown)
        respond({ code: NOT_FOUND, details: "There is no probe of that name" });
      else respond(null, { status });
    },

    Watch(call: WatchCall) {
      let sent: number | undefined;
      let open = true;
      const poll = async () => {
        const status = await freshStatusOf(call.request.service);
        if (!open) return;
        if (status !== sent) call.write({ status });
        sent = status;
        timer.refresh();
      };
      const timer = setTimeout(poll, WATCH_MS).unref();
      const stop = () => {
        open = false;
        clearTimeout(timer);
      };
      call.on("cancelled", stop);
      call.on("close", stop);
      poll();
    },
  };
  server.addService(
    { Check: method("Check", false), Watch: method("Watch", true) } as never,
    implementation as never,
  );
}
