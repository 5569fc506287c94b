import { appendFileSync } from "node:fs";
import { call, cast, defineServer, defineTask, send } from "hornbeam";
import { Cluster } from "hornbeam/cluster";
import { KeyedSupervisor, keyed } from "hornbeam/supervisor";

const url = import.meta.url;

/** One file that all nodes append to, which puts their entries in a single order. */
const note = (state, ...entry) =>
  appendFileSync(process.env.LEDGER, `${JSON.stringify([state.key, state.node, ...entry])}\n`);

export const Account = defineServer(url, "Account", {
  init(key) {
    const state = { key, node: Cluster.node() };
    note(state, "init");
    return state;
  },
  calls: {
    node: (state) => state.node,
    quit: (_state, _arg, self) => self.stop(),
    post: (state, entry) => note(state, "post", ...entry),
  },
  casts: { post: (state, entry) => note(state, "post", ...entry) },
  info: (state, entry) => note(state, "post", ...entry),
  async terminate(state, _reason, self) {
    await self.sleep(2);
    note(state, "terminate");
  },
});

export const keepsAccounts = defineTask(url, "keepsAccounts", ({ ledger, ...options }) => {
  process.env.LEDGER = ledger;
  return KeyedSupervisor.start(Account, { placement: "cluster", ...options });
});

export const dropsAccounts = defineTask(url, "dropsAccounts", () => KeyedSupervisor.stop(Account));

export const findsAccount = defineTask(url, "findsAccount", (key) =>
  call(keyed(Account, key), "node", undefined, { timeout: Infinity }),
);

/** Posts the numbers from `from` to `to` to each account, in every way there is, and now and then stops one. */
export const posts = defineTask(url, "posts", async ({ keys, from, to }, self) => {
  const wait = { timeout: Infinity };
  for (let n = from; n < to; n++) {
    const entry = [Cluster.node(), n];
    const addresses = keys.map((key) => keyed(Account, key));
    if (n % 10 === 9) await Promise.all(addresses.map((address) => call(address, "post", entry, wait)));
    else for (const address of addresses) n % 2 === 0 ? cast(address, "post", entry) : send(address, entry);
    if (n % 25 === 0) call(addresses[n % keys.length], "quit", undefined, wait);
    await self.sleep(n % 40 === 0 ? 30 : 0);
  }
});
