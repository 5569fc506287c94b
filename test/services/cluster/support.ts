import { connect, createServer } from "node:net";
import { setTimeout as pause } from "node:timers/promises";
import { onEvent, Task } from "hornbeam";
import { Cluster } from "hornbeam/cluster";
import { onTestFinished } from "vitest";
import { listen } from "../../support/http.ts";
import { start } from "../../support/program.ts";
import { nats } from "../servers.ts";
import { chore, exposed } from "./fixtures.js";

/** Short enough to wait for, and long enough for a busy machine. */
export const SILENCE = 4000;

export const on = (node) => ({ placement: { node } });

/** Has a node do one of the fixtures' chores. */
export const ask = (node, ...command) => Task.async(chore, command, on(node)).await(Infinity);

/** The next "node.up" or "node.down" of a node. */
export function next(event, node) {
  return new Promise((resolve) => {
    const stop = onEvent(event, (fields) => {
      if (fields.node !== node) return;
      stop();
      resolve(fields);
    });
  });
}

/** Starts a node in an OS process of its own, and waits until this one is connected to it. */
export async function startNode(node, options, script = "test/services/cluster/node.js") {
  const up = next("node.up", node);
  const args = [script, JSON.stringify({ node, ...options })];
  const program = start(process.execPath, args, { timeout: 110_000 });
  onTestFinished(async () => {
    program.child.kill("SIGKILL");
    await program.result;
  });
  await Promise.all([program.printed(/joined/), up]);
  return { ...program, signal: (name) => program.child.kill(name) };
}

/** A NATS server, this process as node "a", and a node for each of `names`. */
export async function clusterOf(names, { server: serverOptions, config, ...options } = {}) {
  const server = await nats(serverOptions);
  const common = { servers: server.url, ...options };
  await Cluster.join({ node: "a", expose: exposed, ...common });
  const add = (name, own) => startNode(name, { ...common, config, ...own });
  const nodes = {};
  for (const name of names) nodes[name] = await add(name);
  return { server, add, ...nodes };
}

/** A way to NATS that can be slowed or cut, and whose client's publications can be dropped on the way. */
export async function faultyWayTo({ port }) {
  const way = { isCut: false, latency: 0, bytesPerMs: Infinity, filter: (_subject, body) => body };
  const relay = createServer({ noDelay: true }, (client) => {
    const server = connect({ port, host: "127.0.0.1", noDelay: true });
    for (const [one, other] of [
      [client, server],
      [server, client],
    ])
      one.on("error", () => {}).on("close", () => other.destroy());
    server.on("data", (bytes) => way.isCut || client.write(bytes));
    let pending = Buffer.alloc(0);
    let line = Promise.resolve();
    const pass = (bytes) => {
      const ms = way.latency + Math.floor(bytes.length / way.bytesPerMs);
      line = line.then(() => ms > 0 && pause(ms)).then(() => server.write(bytes));
    };
    client.on("data", (bytes) => {
      pending = Buffer.concat([pending, bytes]);
      for (let command = commandIn(pending); command; command = commandIn(pending)) {
        const whole = pending.subarray(0, command.end);
        pending = pending.subarray(command.end);
        if (!way.isCut && (!command.body || way.filter(command.subject, command.body))) pass(whole);
      }
    });
  });
  return Object.assign(way, { url: `nats://127.0.0.1:${await listen(relay)}` });
}

/** The first command of the NATS protocol in `bytes`, if all of it is there. */
function commandIn(bytes) {
  const lineEnd = bytes.indexOf("\r\n") + 2;
  if (lineEnd < 2) return undefined;
  const [verb, subject, ...rest] = bytes.toString("latin1", 0, lineEnd - 2).split(" ");
  if (!verb.endsWith("PUB")) return { end: lineEnd };
  const end = lineEnd + Number(rest.at(-1)) + 2;
  return end > bytes.length ? undefined : { end, subject, body: bytes.subarray(lineEnd, end - 2) };
}
