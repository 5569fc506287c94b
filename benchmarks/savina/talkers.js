// The Savina programs whose time goes to messages. savina.exs has the same programs for the BEAM.
import { call, cast, defineProcess, defineServer, Server, send, spawn } from "hornbeam";

const url = import.meta.url;

const nextRandom = (seed) => (seed * 48_271) % 2_147_483_647;
const times = (count, make) => Array.from({ length: count }, (_, n) => make(n));

export async function sumOf(count, self) {
  let sum = 0;
  for (let n = 0; n < count; n++) sum += await self.receive();
  return sum;
}

const peer = defineProcess(url, "peer", async (self, { owner, seed, pings }) => {
  let [peers, pongs] = [undefined, 0];
  for (;;) {
    const message = await self.receive();
    if (message.type === "ping") {
      send(message.from, { type: "pong" });
      continue;
    }
    if (message.type === "peers") peers = message.peers;
    else pongs++;
    seed = nextRandom(seed);
    if (pongs === pings) send(owner, pongs);
    else send(peers[seed % peers.length], { type: "ping", from: self.pid });
  }
});

/** 60 peers each ping one at random, and wait for its pong, 20,000 times. */
export function big(self) {
  const peers = times(60, (n) =>
    spawn(peer, { owner: self.pid, seed: n + 1, pings: 20_000 }, { link: self }),
  );
  for (const pid of peers) send(pid, { type: "peers", peers });
  return sumOf(60, self);
}

const creature = defineProcess(url, "creature", async (self, { mall, colour }) => {
  for (let meetings = 0; ; meetings++) {
    send(mall, { from: self.pid, colour });
    const message = await self.receive();
    if (message === "closed") return send(mall, meetings);
    const own = message.colour === colour ? colour : 3 - colour - message.colour;
    if (message.from !== undefined) send(message.from, { colour });
    colour = own;
  }
});

/** 100 creatures meet in pairs at a mall, 200,000 times, and change colour. */
export async function chameneos(self) {
  for (let n = 0; n < 100; n++) spawn(creature, { mall: self.pid, colour: n % 3 }, { link: self });
  for (let left = 200_000; left > 0; left--) {
    const first = await self.receive();
    send(first.from, await self.receive());
  }
  let sum = 0;
  for (let left = 200; left > 0; left--) {
    const message = await self.receive();
    if (typeof message === "number") sum += message;
    else send(message.from, "closed");
  }
  return sum;
}

const philosopher = defineProcess(url, "philosopher", async (self, { waiter, seat, meals }) => {
  for (let eaten = 0; eaten < meals; ) {
    send(waiter, { type: "hungry", from: self.pid, seat });
    if ((await self.receive()) === "denied") continue;
    eaten++;
    send(waiter, { type: "done", seat });
  }
});

/** 20 philosophers each eat 10,000 times, asking a waiter for two forks until they get them. */
export async function philosophers(self) {
  const taken = times(
    20,
    (seat) => void spawn(philosopher, { waiter: self.pid, seat, meals: 10_000 }, { link: self }),
  );
  let sum = 0;
  for (let meals = 0; meals < 200_000; ) {
    const { type, from, seat } = await self.receive();
    const next = (seat + 1) % 20;
    if (type === "done") {
      taken[seat] = taken[next] = false;
      meals++;
      sum += seat;
    } else if (taken[seat] || taken[next]) send(from, "denied");
    else {
      taken[seat] = taken[next] = true;
      send(from, "eat");
    }
  }
  return sum;
}

const Account = defineServer(url, "Account", {
  init: () => ({ balance: 0 }),
  calls: {
    deposit(account, amount) {
      account.balance += amount;
    },
    balance: (account) => account.balance,
  },
  casts: {
    async transfer(account, { to, amount, teller }) {
      account.balance -= amount;
      await call(to, "deposit", amount);
      send(teller, 1);
    },
  },
});

/** 50,000 transfers among 1,000 accounts. Money only goes to a later account, so no two wait for each other. */
export async function bank(self) {
  const accounts = [];
  while (accounts.length < 1000) accounts.push(await Server.start(Account, undefined, { link: self }));
  for (let [n, seed] = [0, 1]; n < 50_000; n++) {
    seed = nextRandom(seed);
    const from = seed % 800;
    seed = nextRandom(seed);
    const to = accounts[from + 1 + (seed % (999 - from))];
    cast(accounts[from], "transfer", { to, amount: seed % 100, teller: self.pid });
  }
  await sumOf(50_000, self);
  let sum = 0;
  for (const [n, account] of accounts.entries()) sum += n * (await call(account, "balance"));
  return sum;
}

const Dictionary = defineServer(url, "Dictionary", {
  init: () => new Map(times(4096, (key) => [key, key * 2])),
  calls: {
    get: (entries, key) => entries.get(key),
    put: (entries, { key, value }) => entries.set(key, value) && value,
  },
});

const user = defineProcess(url, "user", async (_self, { owner, dictionary, seed }) => {
  let sum = 0;
  for (let n = 0; n < 10_000; n++) {
    seed = nextRandom(seed);
    const key = seed % 4096;
    sum += await (n % 10 === 0
      ? call(dictionary, "put", { key, value: key * 2 })
      : call(dictionary, "get", key));
  }
  send(owner, sum);
});

/** 20 users each make 10,000 calls to one dictionary, a tenth of them writes. */
export async function dictionary(self) {
  const dictionary = await Server.start(Dictionary, undefined, { link: self });
  for (let seed = 1; seed <= 20; seed++) spawn(user, { owner: self.pid, dictionary, seed }, { link: self });
  return sumOf(20, self);
}

const term = defineProcess(url, "term", async (self, { parent, n }) => {
  if (n <= 2) return send(parent, 1);
  spawn(term, { parent: self.pid, n: n - 1 });
  spawn(term, { parent: self.pid, n: n - 2 });
  send(parent, (await self.receive()) + (await self.receive()));
});

/** The 25th Fibonacci number, with a process for each of its 150,049 terms. */
export function fibonacci(self) {
  spawn(term, { parent: self.pid, n: 25 });
  return self.receive();
}
