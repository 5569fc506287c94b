/** The gateway thread's one process. It outlasts `leave`, so that other nodes' pids still get their answer. */

import { Ending, type Relay, useRelay } from "../../../runtime/src/cluster-api.ts";
import { defineServer, onEvent, type Pid, replyLater, type ServerSelf } from "../../../runtime/src/index.ts";
import { describe, failure, Refused } from "../../../runtime/src/internal.ts";
import type { Plan } from "../options.ts";
import { Ledger } from "../relay/ledger.ts";
import { NodeOp } from "../wire/frame.ts";
import { Membership } from "./membership.ts";

interface Claim {
  name: string;
  pid: Pid;
}

class Keeper implements Relay {
  #membership: Membership | undefined;
  #sponsor: Pid | undefined;
  /** For nodes that are not connected: it sends nothing, and is closed after every frame. */
  readonly #nowhere = new Ledger(() => {});

  get membership(): Membership | undefined {
    return this.#membership?.hasEnded ? undefined : this.#membership;
  }

  async join(plan: Plan, sponsor: Pid | undefined): Promise<Refused | undefined> {
    try {
      if (this.membership !== undefined) {
        const name = describe(this.membership.mesh.profile().name);
        throw failure(
          "already_started",
          `Cluster.join: this node has already joined, as ${name}; leave first`,
        );
      }
      this.#membership = await Membership.open(plan);
      this.#sponsor = sponsor;
      await this.#membership.start();
    } catch (error) {
      return new Refused(error);
    }
  }

  async leave(caller: Pid | undefined, sponsor: Pid | undefined): Promise<Pid[] | undefined> {
    if (sponsor !== undefined && sponsor !== this.#sponsor) return undefined;
    return this.membership?.leave(caller, sponsor !== undefined);
  }

  /** Answers later, so that one slow request holds up no other. */
  serve<T>(caller: string, work: (membership: Membership) => Promise<T>): unknown {
    if (this.membership !== undefined) return replyLater(work(this.membership));
    return new Refused(
      failure("noconnection", `${caller}: this node is in no cluster; first await Cluster.join()`),
    );
  }

  describe(pid: Pid): Promise<unknown> {
    return new Promise((resolve, reject) => {
      const ledger = this.membership?.mesh.ledgerFor(pid);
      if (ledger === undefined) return resolve(undefined);
      ledger.ask(NodeOp.Describe, pid, undefined, (how, value) =>
        how === Ending.Threw ? reject(value) : resolve(how === Ending.Returned ? value : undefined),
      );
    });
  }

  forward(from: number, op: number, target: string, id: number, detail: unknown, payload: unknown): void {
    const ledger = this.#membership?.mesh.ledgerFor(target as Pid) ?? this.#nowhere;
    ledger.forward(from, op, target as Pid, id, detail, payload);
    if (ledger === this.#nowhere) ledger.close();
  }

  handleThreadDown(thread: number, reasonFor: (pid: Pid) => unknown): void {
    this.#membership?.mesh.handleThreadDown(thread, reasonFor);
  }
}

defineServer(import.meta.url, "cluster", {
  init(_arg: undefined, self: ServerSelf) {
    const keeper = new Keeper();
    useRelay(keeper);
    self.onExit(onEvent("application.phase", () => keeper.membership?.mesh.report()));
    // Only at a shutdown are the holders of names known to be ending too. Otherwise the lease must run out.
    self.onExit((reason) =>
      reason === "shutdown" ? keeper.membership?.end() : keeper.membership?.mesh.close(),
    );
    return keeper;
  },
  calls: {
    join: (keeper, { plan, sponsor }: { plan: Plan; sponsor?: Pid }) => keeper.join(plan, sponsor),
    leave: (keeper, { caller, sponsor }: { caller?: Pid; sponsor?: Pid }) => keeper.leave(caller, sponsor),
    awaitEnd: (keeper) => keeper.serve("Cluster.child", ({ ended }) => ended),
    trouble: (keeper) => keeper.serve("Cluster.check", async ({ trouble }) => trouble),
    register: (keeper, { name, pid }: Claim) =>
      keeper.serve("Cluster.register", ({ names }) => names.register(name, pid)),
    unregister: (keeper, { name, pid }: Claim) =>
      replyLater(Promise.resolve(keeper.membership?.names.unregister(name, pid))),
    whereis: (keeper, name: string) => keeper.serve("Cluster.whereis", ({ names }) => names.whereis(name)),
    processInfo: (keeper, pid: Pid) => replyLater(keeper.describe(pid)),
  },
});
