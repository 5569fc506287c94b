/**
 * How the health servers of `node:cluster` workers that were given one port reach each other. The cluster's own
 * channel would not do: it passes through main threads, which may be stuck, and through a primary that may be pm2.
 *
 * 1. Each listens on a local socket, named for its worker's id, in a folder that only this user can enter.
 * 2. A connection carries one line of JSON each way.
 * 3. A socket that refuses connections was left by a worker that has died, and whoever finds it removes it.
 */
import { createHash } from "node:crypto";
import { once } from "node:events";
import { existsSync, lstatSync, mkdirSync, readdirSync, rmdirSync, rmSync, writeFileSync } from "node:fs";
import { connect, createServer, type Server, type Socket } from "node:net";
import { hostname, tmpdir } from "node:os";
import { basename, join } from "node:path";
import { Timeout } from "../../../runtime/src/internal.ts";

const IS_WINDOWS = process.platform === "win32";
/** macOS allows a socket's path 103 bytes, and longer ones are cut short without an error. This leaves 10 for the id. */
const MAX_FOLDER_BYTES = 92;
/** How often a member looks for its socket, which a cleaner of temporary files may have removed. */
const REPAIR_MS = 1000;
/** The errors that mean that a worker has gone, and not that it is unwell. */
const GONE = ["ECONNREFUSED", "ENOENT", "ECONNRESET", "EPIPE"];

/** Answers a request, by `reply`. The connection stays open until one side ends it. */
export type Responder = (request: unknown, reply: (answer: unknown) => void, socket: Socket) => unknown;

/** "silent": it is there, but gave nothing readable in time. */
export type Answer = { value: unknown; closed: Promise<void> } | "gone" | "silent";

export class Group {
  readonly id: number;
  readonly #respond: Responder;
  readonly #sockets = new Set<Socket>();
  #folder: string | undefined;
  #server: Server | undefined;
  #repair: NodeJS.Timeout | undefined;
  #hasLeft = false;
  /** A worker exits at once when its primary ends, which would leave the folder behind. */
  readonly #atExit = () => this.leave();

  constructor(id: number, respond: Responder) {
    this.id = id;
    this.#respond = respond;
  }

  get isJoined(): boolean {
    return this.#folder !== undefined;
  }

  /** Never rejects. `isJoined` tells whether any folder would do. */
  async join(port: number, host: string | undefined): Promise<void> {
    // One pm2 daemon is the primary of all its applications, so its pid does not tell them apart.
    const application = process.env.pm_id === undefined ? undefined : process.env.name;
    const key = JSON.stringify([hostname(), process.getuid?.(), process.ppid, application, host, port]);
    const name = `hornbeam-${createHash("sha256").update(key).digest("hex").slice(0, 16)}`;
    // A container with a read-only root can still write to /dev/shm.
    for (const parent of IS_WINDOWS ? [tmpdir()] : [tmpdir(), "/tmp", "/dev/shm"]) {
      const folder = join(parent, name);
      if (!IS_WINDOWS && Buffer.byteLength(folder) > MAX_FOLDER_BYTES) continue;
      // Twice, since the last member to leave may remove the folder between its making and its use.
      if (!(await this.#listen(folder)) && !(await this.#listen(folder))) continue;
      this.#folder = folder;
      if (this.#hasLeft) return this.leave();
      process.once("exit", this.#atExit);
      this.#repair = setInterval(
        () => existsSync(join(folder, `${this.id}`)) || this.#listen(folder),
        REPAIR_MS,
      );
      return;
    }
  }

  leave(): void {
    this.#hasLeft = true;
    process.off("exit", this.#atExit);
    clearInterval(this.#repair);
    this.#server?.close();
    for (const socket of this.#sockets) socket.destroy();
    const folder = this.#folder;
    this.#folder = undefined;
    if (folder === undefined) return;
    attempt(() => rmSync(join(folder, `${this.id}`)));
    attempt(() => rmdirSync(folder));
  }

  /** The ids of the other members, in order. */
  others(): number[] {
    const folder = this.#folder;
    const names = (folder && attempt(() => readdirSync(folder))) || [];
    return names
      .map(Number)
      .filter((id) => Number.isInteger(id) && id !== this.id)
      .sort((a, b) => a - b);
  }

  /** Never rejects. */
  ask(id: number, request: unknown, timeout: number): Promise<Answer> {
    const folder = this.#folder;
    if (folder === undefined) return Promise.resolve("gone");
    return new Promise((resolve) => {
      const socket = this.#track(connect(addressOf(folder, id)));
      const closed = new Promise<void>((done) => socket.once("close", () => done()));
      const giveUp = () => {
        resolve("silent");
        socket.destroy();
      };
      const timer = new Timeout(giveUp).set(timeout);
      socket.on("error", ({ code = "", syscall }: NodeJS.ErrnoException) => {
        if (!GONE.includes(code)) return giveUp();
        if (syscall === "connect") attempt(() => rmSync(join(folder, `${id}`)));
      });
      closed.then(() => {
        timer.cancel();
        resolve("gone");
      });
      onLine(socket, (value) => {
        timer.cancel();
        if (value === undefined) giveUp();
        else resolve({ value, closed });
      });
      socket.write(`${JSON.stringify(request)}\n`);
    });
  }

  async #listen(folder: string): Promise<boolean> {
    this.#server?.close();
    try {
      attempt(() => mkdirSync(folder, { mode: 0o700 }));
      // Its name can be guessed, so it may have been made by another user, who could then read and forge results.
      const stat = lstatSync(folder);
      if (!stat.isDirectory() || (!IS_WINDOWS && (stat.uid !== process.getuid?.() || stat.mode & 0o077)))
        return false;
      const file = join(folder, `${this.id}`);
      rmSync(file, { force: true });
      this.#server = createServer((socket) => {
        const reply = (answer: unknown) => void socket.write(`${JSON.stringify(answer)}\n`);
        onLine(this.#track(socket), (request) => this.#respond(request, reply, socket));
      });
      // A failure to accept shows as this worker's silence.
      this.#server.on("error", () => {});
      await once(this.#server.listen({ path: addressOf(folder, this.id), exclusive: true }), "listening");
      // A named pipe is not in the folder, so a file stands for it.
      if (IS_WINDOWS) writeFileSync(file, "");
      return true;
    } catch {
      return false;
    }
  }

  #track(socket: Socket): Socket {
    this.#sockets.add(socket);
    return socket.on("error", () => {}).once("close", () => this.#sockets.delete(socket));
  }
}

function addressOf(folder: string, id: number): string {
  return IS_WINDOWS ? `\\\\.\\pipe\\${basename(folder)}-${id}` : join(folder, `${id}`);
}

/** Gives the first line's value, or undefined if that is not JSON. */
function onLine(socket: Socket, listener: (value: unknown) => unknown): void {
  let text = "";
  socket.setEncoding("utf8").on("data", function collect(chunk: string) {
    text += chunk;
    if (!chunk.includes("\n")) return;
    socket.off("data", collect).resume();
    listener(attempt(() => JSON.parse(text)));
  });
}

/** For steps that another worker may have made needless, or impossible, a moment before. */
function attempt<T>(step: () => T): T | undefined {
  try {
    return step();
  } catch {
    return undefined;
  }
}
