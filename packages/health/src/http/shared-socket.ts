/**
 * Lets several threads accept from one listening socket.
 *
 * Each needs a descriptor of its own, since a thread closes its own as it stops or is lost, and Node has no `dup`. But it
 * can pass a socket between programs. So a short-lived child inherits the socket and sends it back. Unlike `reusePort`,
 * this works on Node 20 and macOS, gives no connection to a thread that is blocked, and loses none when one restarts.
 */
import { spawn } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:net";
import { failure } from "../../../runtime/src/internal.ts";

/** Node's handle for a socket. Nothing accepts from it until it is given to a server's `listen`. */
export interface SocketHandle {
  readonly fd: number;
  close(): void;
}

const SENDS_IT_BACK = `const { _handle } = new (require("node:net").Socket)({ fd: 4, readable: false, writable: false });
process.send("socket", _handle, () => process.disconnect());`;

/** Windows has no descriptors for sockets. */
export const canShareSockets: boolean = process.platform !== "win32";

/** Opens a port. Connections wait there until some thread accepts them. */
export async function openSocket(port: number, host: string | undefined): Promise<SocketHandle> {
  const server = createServer((early) => early.destroy());
  try {
    await once(server.listen({ port, host, exclusive: true }), "listening");
    return await duplicate(Reflect.get(server, "_handle").fd);
  } finally {
    server.close();
  }
}

export function duplicate(descriptor: number): Promise<SocketHandle> {
  // The child must not load what the program's own flags would, such as a tracer.
  const { NODE_OPTIONS: _, NODE_EXTRA_CA_CERTS: __, ...env } = process.env;
  const child = spawn(process.execPath, ["--eval", SENDS_IT_BACK], {
    env,
    stdio: ["ignore", "ignore", "inherit", "ipc", descriptor],
  });
  return new Promise((resolve, reject) => {
    const fail = (cause?: Error) => {
      const fix = "Let the program start child processes, or give listeners: 1.";
      reject(
        failure("start_failed", `httpServers could not share its port between threads. ${fix}`, { cause }),
      );
    };
    child.once("message", (_message, handle) =>
      handle ? resolve(handle as unknown as SocketHandle) : fail(),
    );
    child.once("error", fail).once("close", () => fail());
  });
}
