// The values that users really send, and a task for each that reads its far end.

const times = (count, make) => Array.from({ length: count }, (_, n) => make(n));
/** Text as it comes from a socket or a file: flat, and not a chain of pieces that the first copy would have to join. */
const flat = (value) => JSON.parse(JSON.stringify(value));

/** About 1 KB as JSON. Its ids never repeat. */
export function order(n) {
  return {
    id: `ord_${(1e9 + n * 7919).toString(36)}`,
    placedAt: 1_700_000_000_000 + n,
    status: n % 3 === 0 ? "paid" : "pending",
    customer: { id: n, name: "Augusta Ada King", email: `customer${n}@example.com`, isMember: n % 2 === 0 },
    address: { street: `${n % 900} St James's Square`, city: "London", postcode: "SW1Y 4JH", country: "GB" },
    items: times(8, (line) => ({
      sku: `SKU-${(n * 8 + line) % 999_983}`,
      title: "Brass gear wheel, forty teeth",
      quantity: line + 1,
      price: line + 0.99,
    })),
    tags: ["gift", "express"],
    note: null,
  };
}

const entries = (count) => times(count, (n) => [`key-${n}`, n]);

const last = (list) => list.at(-1);
const tail = (text) => text.slice(-4);

/** A run is `tasks` tasks, which take the `inputs` in turn. `summary` turns a result into something to compare. */
export const PAYLOADS = {
  "record-in": {
    what: "A nested record of 1 KB, as input",
    tasks: 12_000,
    inputs: () => flat(times(4000, order)),
    work: ({ customer, items }) => customer.email + items[7].sku,
  },
  "record-out": {
    what: "The same, as result",
    tasks: 12_000,
    inputs: () => times(4000, (n) => n),
    work: order,
    summary: ({ id, items }) => id + items[7].sku,
  },
  records: {
    what: "10,000 such records",
    tasks: 4,
    inputs: () => [flat(times(10_000, order))],
    work: (list) => last(list).items[7].sku,
  },
  numbers: {
    what: "An array of 1,000,000 numbers",
    tasks: 12,
    inputs: () => [times(1e6, (n) => n / 7)],
    work: last,
  },
  strings: {
    what: "200,000 short strings",
    tasks: 8,
    inputs: () => [flat(times(200_000, (n) => `word${n}`))],
    work: last,
  },
  object: {
    what: "An object of 100,000 keys",
    tasks: 4,
    inputs: () => [Object.fromEntries(flat(entries(100_000)))],
    work: (object) => object["key-99999"],
  },
  map: {
    what: "A Map of 100,000 keys",
    tasks: 8,
    inputs: () => [new Map(flat(entries(100_000)))],
    work: (map) => map.get("key-99999"),
  },
  "text-50kb": {
    what: "50 KB of Japanese text",
    tasks: 5000,
    inputs: () => [flat("今日は朝から雨が降り、午後に晴れた。".repeat(930))],
    work: tail,
  },
  "text-10mb": {
    what: "10 MB of text",
    tasks: 16,
    inputs: () => [flat("The quick brown fox jumps over. ".repeat(312_500))],
    work: tail,
  },
  "buffer-64kb": {
    what: "A buffer of 64 KB",
    tasks: 5000,
    inputs: () => [Buffer.alloc(64_000, "abc")],
    work: last,
  },
  "buffer-20mb": {
    what: "A buffer of 20 MB",
    tasks: 8,
    inputs: () => [Buffer.alloc(20_000_000, "abc")],
    work: last,
  },
};
