/**
 * One health port for several workers of `node:cluster`. Node shares a port only between main threads, and would give
 * each probe to one worker, passing over any that is stuck.
 *
 * 1. Whichever worker binds the port holds it, and asks all the others for their part of each answer.
 * 2. The others keep a connection open to the holder. When it closes, they try for the port.
 * 3. A worker joins the group before it tries. So if no member holds a port that is taken, another program does.
 * 4. Workers of two releases meet during a reload: add requests and fields, but change none.
 */
import type { Socket } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { copyOrError, describe, log, rules } from "../../../runtime/src/internal.ts";
import { adoptIdentity, identity } from "../http/router.ts";
import { EMPTY, type Finding, failing, type Question, type Source } from "../http/source.ts";
import { DEFAULT_MAX_WAIT } from "../monitor/refresh.ts";
import { Group } from "./group.ts";
import { type ByWorker, mergeFindings, mergeMetrics } from "./merge.ts";

/** Beyond its wait for checks, how long a worker has to answer. By default that makes 900 ms, of Kubernetes' 1000. */
const ALLOWANCE_MS = 100;
const HOLDER_TIMEOUT_MS = 2000;
/** The port may be changing hands, so it is taken for another program's only after this many tries. */
const TRIES = 6;
const MAX_PAUSE_MS = 1000;

type Request =
  | { kind: "find"; question: Question }
  | { kind: "info"; detailed: boolean }
  | { kind: "metrics" }
  | { kind: "holds" };

export class SharedPort implements Source {
  readonly #local: Source;
  readonly #group: Group;
  readonly #timeout: number;
  /** The connections of the workers that wait for the port. */
  readonly #waiting = new Set<Socket>();
  #state: "waiting" | "holding" | "released" = "waiting";
  /** It stays true, so that the labels of metrics do not come and go as workers are replaced. */
  #hasMetOthers = false;

  constructor(worker: number, local: Source, maxWait: number = DEFAULT_MAX_WAIT) {
    this.#local = local;
    this.#timeout = Math.max(maxWait, DEFAULT_MAX_WAIT) + ALLOWANCE_MS;
    this.#group = new Group(worker, (request, reply, socket) =>
      this.#respond(request as Request, reply, socket).catch(() => {
        reply(null);
        socket.end();
      }),
    );
  }

  /** Resolves once this worker or another holds the port. `listen` tries for it, and is called again as needed. */
  async open(port: number, host: string | undefined, listen: () => Promise<unknown>): Promise<void> {
    await this.#group.join(port, host);
    for (let tries = 1; ; tries++) {
      try {
        const holder = await this.#claim(listen);
        if (holder !== undefined) this.#takeOverAfter(holder, listen);
        return;
      } catch (error) {
        if (!isTaken(error) || tries === TRIES) throw error;
        if (!this.#group.isJoined) {
          error.message +=
            " Workers of node:cluster can share it only if they can write to a temporary folder: set TMPDIR to one.";
          throw error;
        }
        await sleep(pauseAfter(tries));
      }
    }
  }

  /** Call it once the port is free. The others then try for it, while this worker ends its requests in flight. */
  release(): void {
    this.#state = "released";
    for (const socket of this.#waiting) socket.destroy();
  }

  close(): void {
    this.release();
    this.#group.leave();
  }

  async find(question: Question): Promise<Finding> {
    const [own, others] = await Promise.all([
      this.#local.find(question),
      this.#askOthers({ kind: "find", question }),
    ]);
    if (!this.#hasMetOthers) return { ...own, holdsAt: undefined };
    const findings = others.map(([id, answer]): [number, Finding] => [
      id,
      isFinding(answer) ? answer : SILENT,
    ]);
    return mergeFindings(this.#with(own, findings), own, question.probe === "live");
  }

  async info(detailed: boolean): Promise<object> {
    const [own, others] = await Promise.all([
      this.#local.info(detailed),
      this.#askOthers({ kind: "info", detailed }),
    ]);
    if (!this.#hasMetOthers) return own;
    return { ...own, workers: this.#with(own, others).map(([id, info]) => ({ id, ...(info as object) })) };
  }

  async metrics(): Promise<string> {
    const [own, others] = await Promise.all([this.#local.metrics(), this.#askOthers({ kind: "metrics" })]);
    if (!this.#hasMetOthers) return own;
    const texts = others.map(([id, text]): [number, string] => [
      id,
      typeof text === "string" ? text : SILENT_METRICS,
    ]);
    return mergeMetrics(this.#with(own, texts));
  }

  /** Gives undefined if this worker now holds the port, or else the holder. Throws if no worker does. */
  async #claim(listen: () => Promise<unknown>): Promise<Holder | undefined> {
    try {
      await listen();
      if (this.#state === "waiting") this.#state = "holding";
      return undefined;
    } catch (error) {
      if (!isTaken(error)) throw error;
      // The first to say yes is enough: another worker's silence must not hold up a start.
      const asked = this.#group.others().map(async (id) => {
        const answer = await this.#group.ask(id, { kind: "holds" } satisfies Request, HOLDER_TIMEOUT_MS);
        if (typeof answer === "string" || !rules.isRecord(answer.value)) throw error;
        // To a service that checks this one, the workers are one service.
        adoptIdentity(String(answer.value.identity));
        this.#hasMetOthers = true;
        return answer;
      });
      return Promise.any(asked).catch(() => Promise.reject(error));
    }
  }

  async #takeOverAfter(first: Holder, listen: () => Promise<unknown>): Promise<void> {
    let holder: Holder | undefined = first;
    for (let tries = 1; holder !== undefined; tries++) {
      await holder.closed;
      if (this.#state === "released") return;
      try {
        holder = await this.#claim(listen);
        tries = 0;
      } catch (error) {
        if (tries === TRIES)
          log(
            "warn",
            { reason: copyOrError(error) },
            `healthServer is still trying for its port: ${describe(error)}`,
          );
        await sleep(pauseAfter(tries), undefined, { ref: false });
      }
    }
  }

  async #respond(request: Request, reply: (answer: unknown) => void, socket: Socket): Promise<void> {
    this.#hasMetOthers = true;
    if (request.kind === "holds" && this.#state === "holding") {
      this.#waiting.add(socket.once("close", () => this.#waiting.delete(socket)));
      return reply({ identity: identity() });
    }
    if (request.kind === "find") reply(await this.#local.find(request.question));
    else if (request.kind === "info") reply(await this.#local.info(request.detailed));
    else if (request.kind === "metrics") reply(await this.#local.metrics());
    else reply(null);
    socket.end();
  }

  /** Leaves out the workers that have gone. The answer of one that is silent is undefined. */
  async #askOthers(request: Request): Promise<ByWorker<unknown>> {
    const answers = await Promise.all(
      this.#group.others().map(async (id): Promise<ByWorker<unknown>> => {
        const answer = await this.#group.ask(id, request, this.#timeout);
        if (answer === "gone") return [];
        this.#hasMetOthers = true;
        return [[id, answer === "silent" ? undefined : answer.value]];
      }),
    );
    return answers.flat();
  }

  #with<T>(own: T, others: ByWorker<T>): ByWorker<T> {
    return [...others, [this.#group.id, own] as [number, T]].sort(([a], [b]) => a - b);
  }
}

interface Holder {
  closed: Promise<void>;
}

const SILENT: Finding = {
  result: failing(EMPTY, "threads", { status: "outage", message: "It does not answer" }),
  hasMonitor: false,
  isStartingOrStopping: false,
};

const SILENT_METRICS = "hornbeam_health_status 3\n";

function isFinding(value: unknown): value is Finding {
  return rules.isRecord(value) && typeof value.hasMonitor === "boolean";
}

function isTaken(error: unknown): error is Error {
  return (error as NodeJS.ErrnoException).code === "EADDRINUSE";
}

function pauseAfter(tries: number): number {
  return Math.min(5 * 2 ** tries, MAX_PAUSE_MS);
}
