/**
 * One key, on its own thread: its server, and the requests that wait for one.
 *
 * 1. While the key has a server, requests go into its mailbox, even if it is starting or stopping.
 * 2. As the server ends, the requests that it never took come back out, in order.
 * 3. The next server starts only after that end, so `terminate` is over before the next `init`.
 * 4. Requests must not start servers for ever. They fail if `init` does, or if one server after another takes none of
 *    them; and after a few crashes in a row, each start waits a little.
 */

import { Ending, isClean, Signal } from "../base/ending.ts";
import type { Pid } from "../base/types.ts";
import { copyOrError } from "../codec/copy.ts";
import { describe, exitError, failure } from "../errors/hornbeam-error.ts";
import { handOver, scheduleExit } from "../process/exit.ts";
import { describeAddress } from "../process/keyed-address.ts";
import { onBegin } from "../process/launch.ts";
import type { Process } from "../process/process.ts";
import { KeyedRequest, Request } from "../process/request.ts";
import { startProcess } from "../process/start.ts";
import { processes } from "../process/table.ts";
import { keepWatcher, RemoteWatcher } from "../process/watch.ts";
import { Watcher } from "../process/watcher.ts";
import { reportEnd } from "../report/crash-report.ts";
import { log } from "../report/log.ts";
import { inRootContext } from "../scheduler/context.ts";
import { type Job, schedule } from "../scheduler/run-queue.ts";
import { Timeout } from "../timers/timeout.ts";
import { claimKey } from "./cluster-claim.ts";
import { Forwarder } from "./forwarder.ts";
import type { Partition } from "./partition.ts";

const MOST_FRUITLESS_STARTS = 10;
const CRASHES_WITHOUT_PAUSE = 3;
const CRASH_PAUSE_MS = 100;

/** As a watcher, it hears whether its server's `init` succeeded. */
export class Entry extends Watcher implements Job {
  readonly address: string;
  partition: Partition;
  /** Set while it takes requests. */
  server: Process | undefined;
  /** In a cluster: set while the key's server is on another node. */
  #forwarder: Forwarder | undefined;
  /** Set while there is neither, and one is on its way. */
  #waiting: Request[] | undefined;
  /** How many requests the server has been given. */
  #given = 0;
  /** Why the requests that the last server was given must fail. */
  #failure: { error: unknown } | undefined;
  #hasStarted = false;
  /** How many servers in a row have taken no request, and how many have crashed. */
  #fruitlessStarts = 0;
  #crashes = 0;
  /** Kills a server that is slow to stop. */
  #deadline: Timeout | undefined;
  #idleSweeps = 0;

  constructor(partition: Partition, address: string) {
    super();
    this.partition = partition;
    this.address = address;
  }

  override get isAlwaysBeside(): boolean {
    return true;
  }

  get key(): string {
    return this.address.slice(this.partition.keyspace.prefix.length);
  }

  accept(request: Request): void {
    if (this.server !== undefined) {
      this.#given++;
      this.server.mailbox.force(request);
      if (request.name === undefined) this.#limitStop(this.server);
    } else if (this.#forwarder !== undefined) this.#forwarder.forward(request);
    else if (this.#waiting !== undefined) this.#waiting.push(request);
    else {
      this.#waiting = [request];
      this.run();
    }
  }

  /** For the successor of a supervisor that was killed, while this key's server is still ending. */
  moveTo(partition: Partition): void {
    this.partition = partition;
  }

  /** After the requests that it has, and with `terminate`. */
  stop(reason: string): void {
    this.server?.mailbox.force(new Request(undefined, reason, undefined));
    this.#forwarder?.close();
  }

  abort(reason: string): void {
    if (this.server !== undefined) scheduleExit(this.server, Ending.Exited, reason, Signal.Quiet);
    this.#forwarder?.abort(reason);
    if (this.#waiting !== undefined) this.#refuse(this.#waiting.length);
  }

  stopIfIdleFor(sweeps: number): void {
    if (this.server === undefined) return;
    const { mailbox, extras } = this.server;
    const isIdle = !mailbox.wasUsed && mailbox.isReceiving && extras.repliesOwed === 0;
    // A server that is busy now has not been idle since this sweep, so the next must not count either.
    mailbox.wasUsed = !mailbox.isReceiving || extras.repliesOwed > 0;
    this.#idleSweeps = isIdle ? this.#idleSweeps + 1 : 0;
    if (this.#idleSweeps !== sweeps) return;
    this.stop("normal");
    this.#limitStop(this.server);
  }

  /** A `terminate` that hangs would hold the key for good. */
  #limitStop(server: Process): void {
    const { stopTimeout, title } = this.partition.keyspace.settings;
    this.#deadline ??= new Timeout(() => {
      log(
        "warn",
        { name: title, pid: server.pid },
        `${describeAddress(this.address)} was killed, as it had not stopped within ${stopTimeout} ms`,
      );
      scheduleExit(server, Ending.Exited, "killed", Signal.Quiet);
    }).set(stopTimeout);
  }

  /** The key has no server. Finds one for the requests that wait, if there are any. */
  run(): void {
    const waiting = this.#waiting as Request[];
    if (this.#failure !== undefined) this.#fail(this.#failure.error, this.#given);
    [this.#failure, this.#given] = [undefined, 0];
    const { isAborted, keyspace } = this.partition;
    const isShared = keyspace.settings.clusterModule !== undefined;
    if (isAborted) this.#refuse(waiting.length);
    else if (!isShared) this.#refuseStops();
    if (waiting.length === 0) {
      this.#waiting = undefined;
      this.partition.remove(this);
    } else if (isShared) inRootContext(() => this.#findInCluster());
    else this.#startHere();
  }

  /** With no server, there is nothing for the stops at the head of the queue to stop. */
  #refuseStops(): void {
    const waiting = this.#waiting as Request[];
    const first = waiting.findIndex(({ name }) => name !== undefined);
    this.#refuse(first < 0 ? waiting.length : first);
  }

  #refuse(count: number): void {
    for (const { caller } of (this.#waiting as Request[]).splice(0, count))
      caller?.settle(Ending.Exited, "noproc");
  }

  #startHere(): void {
    try {
      this.#serveWith(this.#createServer(false));
    } catch (error) {
      this.#giveUp(error);
    }
  }

  async #findInCluster(): Promise<void> {
    try {
      const found = await claimKey(this.partition, this.address, () => {
        this.#refuseStops();
        return this.#waiting?.length ? this.#createServer(true) : undefined;
      });
      if (found === undefined) this.run();
      else if (typeof found === "string") this.#forwardTo(found);
      else {
        this.#serveWith(found);
        onBegin(found.pid);
      }
    } catch (error) {
      this.#giveUp(error);
    }
  }

  #createServer(suspended: boolean): Process {
    const { partition } = this;
    const { code, settings } = partition.keyspace;
    partition.addServer();
    let server: Process;
    try {
      // It serves many callers, so it does not begin in the trace of the first.
      const options = { supervisor: settings.title, trace: undefined, suspended };
      const pid = startProcess({
        code,
        arg: this.key,
        kind: "server",
        placement: "local",
        options,
        resultWatcher: this,
      });
      server = processes.get(pid) as Process;
    } catch (error) {
      partition.removeServer();
      throw error;
    }
    server.extras.cleanups = [
      () => {
        partition.removeServer();
        this.#takeBackRequests(server);
      },
    ];
    return server;
  }

  #serveWith(server: Process): void {
    const waiting = this.#waiting as Request[];
    [this.server, this.#waiting, this.#given, this.#idleSweeps] = [server, undefined, 0, 0];
    this.#hasStarted = false;
    for (const request of waiting) this.accept(request);
    if (this.partition.isAborted) this.abort("killed");
    else if (!this.partition.isOpen) this.stop("shutdown");
  }

  #forwardTo(holder: Pid): void {
    const waiting = this.#waiting as Request[];
    const forwarder = new Forwarder(holder, (returned) => {
      [this.#forwarder, this.#waiting] = [undefined, returned];
      schedule(this);
    });
    [this.#forwarder, this.#waiting] = [forwarder, undefined];
    for (const request of waiting) this.accept(request);
    if (this.partition.isAborted) forwarder.abort("killed");
    else if (!this.partition.isOpen) forwarder.close();
  }

  /** The last of the server's cleanups, after which its mailbox is closed. */
  #takeBackRequests(server: Process): void {
    const returned: Request[] = [];
    const isShared = this.partition.keyspace.settings.clusterModule !== undefined;
    if (isShared) keepNoprocForUndelivered(server);
    for (const { mailbox } = server; mailbox.size > 0; ) {
      const message = mailbox.shift();
      if (message instanceof KeyedRequest) returned.push(message);
      // Another node takes this to mean that its request was never delivered, and sends it again.
      else if (message instanceof Request && isShared) message.caller?.settle(Ending.Exited, "noproc");
      else if (message instanceof Request && message.caller) keepWatcher(server, message.caller);
    }
    if (this.server !== server) return;
    const { reason } = server;
    const hasCrashed = server.ending === Ending.Threw || !isClean(reason);
    this.#deadline?.cancel();
    [this.server, this.#waiting, this.#deadline] = [undefined, returned, undefined];
    this.#crashes = hasCrashed ? this.#crashes + 1 : 0;
    this.#fruitlessStarts = returned.length === this.#given ? this.#fruitlessStarts + 1 : 0;
    if (this.#hasStarted && this.#fruitlessStarts >= (hasCrashed ? 1 : MOST_FRUITLESS_STARTS)) {
      const error = exitError(
        `${describeAddress(this.address)} took no message before it`,
        copyOrError(reason),
      );
      this.#failure = { error };
      this.#reportDropped(error);
    }
    const mustPause = this.#hasStarted && this.#crashes > CRASHES_WITHOUT_PAUSE && returned.length > 0;
    if (mustPause) new Timeout(() => this.run()).set(CRASH_PAUSE_MS);
    else schedule(this);
  }

  /** The server has acknowledged its start, or has ended without doing so. */
  settle(ending: Ending, value: unknown): void {
    this.#hasStarted = ending === Ending.Returned && value === undefined;
    // A server that lost the race for its key in a cluster was given nothing.
    if (this.#hasStarted || this.#given === 0 || this.partition.isAborted) return;
    const title = describeAddress(this.address);
    const { code, settings } = this.partition.keyspace;
    const details = value instanceof Error ? { reason: value, cause: value } : { reason: value };
    this.#failure = {
      error:
        ending === Ending.Returned
          ? failure("ignored", `${title} answered IGNORE from init`)
          : failure("start_failed", `${title} failed to start: ${describe(value)}`, details),
    };
    if (ending === Ending.Threw || (ending === Ending.Exited && !isClean(value)))
      reportEnd({ pid: this.target, label: code.name, reason: value, supervisor: settings.title });
  }

  /** No server could be started. Unlike a crash, that has not been reported. */
  #giveUp(error: unknown): void {
    this.#reportDropped(error);
    this.#fail(error, Infinity);
    this.run();
  }

  /** Calls are told by their errors, but nobody waits for a cast. */
  #reportDropped(error: unknown): void {
    if (!this.#waiting?.some(({ caller }) => caller === undefined)) return;
    log(
      "error",
      { reason: copyOrError(error) },
      `Messages for ${describeAddress(this.address)} were dropped: ${describe(error)}`,
    );
  }

  #fail(error: unknown, count: number): void {
    for (const { caller } of (this.#waiting as Request[]).splice(0, count))
      if (caller !== undefined) handOver(caller, Ending.Threw, error, false);
  }
}

/** A server that exits with "noproc", as by a link to a dead process, must not seem never to have had its calls. */
function keepNoprocForUndelivered(server: Process): void {
  if (server.reason !== "noproc") return;
  for (const watcher of server.watchers ?? []) {
    if (!(watcher instanceof RemoteWatcher) || watcher.isCancellable) continue;
    server.watchers?.delete(watcher);
    watcher.settle(Ending.Threw, exitError("The server", "noproc", server.pid));
  }
}
