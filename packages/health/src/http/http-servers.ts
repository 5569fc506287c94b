/** One port, served from every scheduler: a process that keeps the port open, and under it a supervised listener for each. */
import type { Server } from "node:http";
import { call, defineServer, type Exit, type Pid, type TaskDefinition } from "../../../runtime/src/index.ts";
import {
  Definition,
  defineBuiltInServer,
  here,
  loadDefinition,
  rules,
} from "../../../runtime/src/internal.ts";
import { type ChildSpec, child, DynamicSupervisor } from "../../../supervisor/src/index.ts";
import { NESTED_OPTIONS, split } from "../child-options.ts";
import { DEFAULT_SHUTDOWN, type HttpServerOptions } from "./http-server.ts";
import { explainListenError, LISTEN_OPTIONS, Listener } from "./listener.ts";
import { canShareSockets, duplicate, openSocket, type SocketHandle } from "./shared-socket.ts";

/** For `httpServers`. */
export interface HttpServersOptions extends Omit<HttpServerOptions, "create"> {
  /** How many servers to make, each on the next scheduler. Default: one for each scheduler. On Windows there is one. */
  listeners?: number;
}

interface ListenerConfig extends Pick<HttpServerOptions, "port" | "host" | "upgradeGrace"> {
  make: Definition;
  /** The shared socket. Without one, the listener opens the port itself. */
  descriptor?: number;
}

type Config = ListenerConfig & Pick<HttpServersOptions, "listeners" | "shutdown">;

/** How long the keeper of the port outlasts its listeners' `shutdown`, so that it is they who are killed for running late. */
const SHUTDOWN_MARGIN_MS = 1000;

const MAKE = rules.rule(
  "a task definition that gives a server, as made by defineTask",
  (value) => value instanceof Definition && value.kind === "task",
);
const SERVER = rules.rule(
  "an HTTP server that is not yet listening. For Express give http.createServer(app), and for Fastify app.server after await app.ready()",
  (value) => rules.isRecord(value) && typeof value.closeAllConnections === "function" && !value.listening,
);

const HttpListener = defineServer(import.meta.url, "http listener", {
  async init({ make, descriptor, port, host, upgradeGrace }: ListenerConfig, self) {
    await loadDefinition(make);
    // It runs as part of this process, since a server cannot be copied out of a task.
    const server = (await make.body?.(undefined as never, self as never)) as Server;
    rules.checkArgument("httpServers", `what ${make.name} gives`, server, SERVER);
    const listener = new Listener(server, undefined, self, upgradeGrace);
    if (descriptor === undefined) return listener.listen(port, host);
    const handle = await duplicate(descriptor);
    // It was killed meanwhile, and nothing else would close its descriptor.
    if (self.signal.aborted) handle.close();
    self.signal.throwIfAborted();
    return listener.listenOn(handle);
  },
  calls: { port: (listener) => listener.port },
  terminate: (listener, _reason, self) => listener.drain(self),
});

class Port {
  supervisor!: Pid;
  number!: number;
  handle: SocketHandle | undefined;

  close(): void {
    this.handle?.close();
    this.handle = undefined;
  }
}

const code = defineBuiltInServer(import.meta.url, "http servers", {
  async init({ listeners = Math.max(1, here.schedulers), shutdown, ...config }: Config, self) {
    const port = new Port();
    const count = canShareSockets ? listeners : 1;
    self.trapExit = true;
    self.onExit(() => port.close());
    if (count > 1) {
      port.handle = await openSocket(config.port, config.host).catch(explainListenError);
      if (self.signal.aborted) port.close();
    }
    // Every scheduler may lose its listener once, as with one server's three restarts.
    port.supervisor = await DynamicSupervisor.start({ link: self, maxRestarts: count + 2 });
    try {
      for (let index = 0; index < count; index++) {
        const options = { placement: index % Math.max(1, here.schedulers), shutdown };
        const spec = child(HttpListener, { ...config, descriptor: port.handle?.fd }, options);
        const listener = await DynamicSupervisor.startChild(port.supervisor, spec);
        if (index === 0 && listener !== undefined) port.number = await call(listener, "port");
      }
    } catch (error) {
      await DynamicSupervisor.stop(port.supervisor);
      throw error;
    }
    return port;
  },
  calls: { port: (port: Port) => port.number },
  info(port, message, self) {
    if (rules.isRecord(message) && message.from === port.supervisor) self.stop((message as Exit).reason);
  },
  async terminate(port) {
    port.close();
    await DynamicSupervisor.stop(port.supervisor, "shutdown").catch(() => {});
  },
});

/**
 * Serves one port from every scheduler. `make` runs on each, and gives a server that is not yet listening, so that any
 * framework or WebSocket library can build it. Otherwise it starts and stops as `httpServer` does.
 */
export function httpServers(make: TaskDefinition<void, Server>, options: HttpServersOptions): ChildSpec {
  rules.checkArgument("httpServers", "make", make, MAKE);
  rules.checkOptions("httpServers", options ?? {}, {
    ...LISTEN_OPTIONS,
    listeners: rules.integer(1),
    upgradeGrace: rules.duration,
    ...NESTED_OPTIONS,
    shutdown: rules.grace,
  });
  const [own, { shutdown = DEFAULT_SHUTDOWN, ...childOptions }] = split(
    options,
    options.name ?? "http servers",
  );
  const config: Config = { ...own, make: make as unknown as Definition, shutdown };
  return child(code as never, config, {
    ...childOptions,
    shutdown: (shutdown === "brutal_kill" ? 0 : shutdown) + SHUTDOWN_MARGIN_MS,
  });
}
