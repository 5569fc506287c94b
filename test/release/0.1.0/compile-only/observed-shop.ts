// A pretend shop with something always going on, to look at through the observer: npm run demo
import { type AddressOf, call, cast, configure, defineProcess, defineServer, defineTask } from "hornbeam";
import { checks, Health } from "hornbeam/health";
import { observerChild } from "hornbeam/observer";
import { child, DynamicSupervisor, Pool, periodic, runApplication, Supervisor } from "hornbeam/supervisor";

const url = import.meta.url;

/** Rises and falls between 0 and 1, every twenty seconds. */
const demand = () => (1 + Math.sin(Date.now() / 3200)) / 2;

function compute(ms: number): void {
  for (const end = performance.now() + ms; performance.now() < end; );
}

const Stock = defineServer(url, "Stock", {
  init: () => ({ sold: 0 }),
  calls: { reserve: (state) => ++state.sold },
});

/** Crashes every few seconds. */
const Payments = defineServer(url, "Payments", {
  init: () => ({ failsAt: Date.now() + 2000 + Math.random() * 6000 }),
  casts: {
    charge({ failsAt }) {
      if (Date.now() > failsAt) throw new Error("The card network hung up");
    },
  },
});

/** Falls behind at the peaks. */
const Receipts = defineServer(url, "Receipts", {
  init() {},
  casts: { print: (_state, _arg: void, self) => self.sleep(1.5) },
});

/** Now and then holds its scheduler, as nothing should. */
const Reports = defineProcess(url, "Reports", async (self) => {
  await self.sleep(9000);
  for (;;) {
    compute(1400);
    await self.sleep(45_000);
  }
});

const STOCK: AddressOf<typeof Stock> = "stock";
const PAYMENTS: AddressOf<typeof Payments> = "payments";
const RECEIPTS: AddressOf<typeof Receipts> = "receipts";

const Shopper = defineProcess(url, "Shopper", async (self) => {
  for (let visits = 100 * Math.random(); visits > 0; visits--) {
    await self.sleep(20);
    for (let items = 0; items < 40; items++) await call(STOCK, "reserve");
    cast(PAYMENTS, "charge");
    cast(RECEIPTS, "print");
  }
});

const resize = defineTask(url, "resize", async (_: void, self) => {
  compute(5);
  await self.sleep(900);
});

async function traffic(): Promise<void> {
  if (Math.random() > demand()) return;
  await DynamicSupervisor.startChild("shoppers", child(Shopper, undefined, { restart: "temporary" }));
  Pool.startChild("thumbnails", resize, undefined);
}

// The page shows the crashes and stalls, so the terminal need not.
configure({ logger: false });

await runApplication(
  [
    observerChild({
      port: Number(process.argv[2] ?? 0),
      onListening: (url) => console.log(`Open ${url} and watch. Ctrl-C stops the shop.`),
    }),
    Health.child({
      name: "health",
      checks: {
        memory: { run: checks.memory(), every: 1000 },
        receipts: { run: checks.mailbox(RECEIPTS, { warning: 100 }), every: 1000 },
        thumbnails: { run: checks.pool("thumbnails"), every: 1000 },
      },
    }),
    Pool.child({ name: "thumbnails", limit: 12 }),
    child(Stock, undefined, { name: STOCK }),
    Supervisor.child(
      [
        child(Payments, undefined, { name: PAYMENTS, backoff: { min: 1500, max: 1500 } }),
        child(Receipts, undefined, { name: RECEIPTS }),
      ],
      { id: "checkout", maxRestarts: 10 },
    ),
    child(Reports, undefined),
    DynamicSupervisor.child({ name: "shoppers" }),
    periodic(traffic, undefined, { every: 60 }),
  ],
  { name: "shop", drainDelay: 0 },
);
