// The shop: three servers, and shoppers who keep them busy.
import { type AddressOf, call, cast, defineProcess, defineServer, defineTask } from "hornbeam";
import { checks, Health } from "hornbeam/health";
import { child, DynamicSupervisor, Pool, periodic, Supervisor } from "hornbeam/supervisor";

const url = import.meta.url;

/** Rises and falls between 0 and 1, every twenty seconds. */
const demand = () => (1 + Math.sin(Date.now() / 3200)) / 2;

const Stock = defineServer(url, "Stock", {
  init: () => ({ sold: 0 }),
  calls: { reserve: (state) => ++state.sold },
});

const Payments = defineServer(url, "Payments", {
  init: () => ({ charged: 0 }),
  casts: {
    charge: (state) => void state.charged++,
    hangUp() {
      throw new Error("The card network hung up");
    },
  },
});

/** Falls behind at the peaks. */
const Receipts = defineServer(url, "Receipts", {
  init() {},
  casts: { print: (_state, _arg: void, self) => self.sleep(1.5) },
});

export const STOCK: AddressOf<typeof Stock> = "stock";
export const PAYMENTS: AddressOf<typeof Payments> = "payments";
export const RECEIPTS: AddressOf<typeof Receipts> = "receipts";

const Shopper = defineProcess(url, "Shopper", async (self) => {
  for (let visits = 100 * Math.random(); visits > 0; visits--) {
    await self.sleep(20);
    for (let items = 0; items < 10; items++) await call(STOCK, "reserve");
    cast(PAYMENTS, "charge");
    cast(RECEIPTS, "print");
  }
});

const upload = defineTask(url, "upload", (_: void, self) => self.sleep(900));

async function traffic(): Promise<void> {
  if (Math.random() > demand()) return;
  await DynamicSupervisor.startChild("shoppers", child(Shopper, undefined, { restart: "temporary" }));
  Pool.startChild("uploads", upload, undefined);
}

export const shop = [
  Health.child({
    name: "health",
    checks: {
      memory: { run: checks.memory(), every: 1000 },
      receipts: { run: checks.mailbox(RECEIPTS, { warning: 100 }), every: 1000 },
      uploads: { run: checks.pool("uploads"), every: 1000 },
    },
  }),
  Pool.child({ name: "uploads", limit: 12 }),
  child(Stock, undefined, { name: STOCK }),
  Supervisor.child(
    [child(Payments, undefined, { name: PAYMENTS }), child(Receipts, undefined, { name: RECEIPTS })],
    { id: "checkout", maxRestarts: 10 },
  ),
  DynamicSupervisor.child({ name: "shoppers" }),
  periodic(traffic, undefined, { every: 60 }),
];
