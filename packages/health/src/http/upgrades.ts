/** A server's upgraded connections, such as WebSockets, which Node neither closes with the server nor lists. */
import type { IncomingMessage } from "node:http";
import type { Socket } from "node:net";
import type { Duplex } from "node:stream";

/** A WebSocket close frame with the code 1001, "going away", after which clients usually reconnect. */
const GOING_AWAY = Uint8Array.of(0x88, 0x02, 0x03, 0xe9);

export class Upgrades {
  /** For a WebSocket, what had been written to its connection before the upgrade. */
  readonly #sockets = new Map<Duplex, number | undefined>();

  add(request: IncomingMessage, socket: Duplex): void {
    const isWebSocket = request.headers.upgrade?.toLowerCase() === "websocket";
    this.#sockets.set(socket, isWebSocket ? (socket as Socket).bytesWritten : undefined);
    socket.once("close", () => this.#sockets.delete(socket));
  }

  /** WebSocket libraries write each frame within one turn of the event loop, so this one cannot cut into another. */
  askToClose(): void {
    for (const [socket, writtenBefore] of this.#sockets) {
      const hasShakenHands = writtenBefore !== undefined && (socket as Socket).bytesWritten > writtenBefore;
      if (hasShakenHands && socket.writable) socket.write(GOING_AWAY);
    }
  }

  end(): void {
    for (const socket of this.#sockets.keys()) socket.destroy();
  }
}
