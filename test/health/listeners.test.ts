import { once } from "node:events";
import { createServer, request } from "node:http";
import { connect } from "node:net";
import { text } from "node:stream/consumers";
import { spawn } from "hornbeam";
import { httpServer, httpServers, listeningPort } from "hornbeam/health";
import { Supervisor } from "hornbeam/supervisor";
import { describe, expect, it, vi } from "vitest";
import { WebSocket } from "ws";
import { listen } from "../support/http.ts";
import { channel, logs, rejectionOf, thrownBy, useRuntime } from "../support/runtime.ts";
import {
  givesAnApp,
  handle,
  plain,
  STRAYS,
  withExpress,
  withFastify,
  withWebSockets,
} from "./listener-fixtures.js";

useRuntime();

/** A crowded machine can also give a warning, of a scheduler that is slow to load a framework. */
const errors = () => logs.filter(({ level }) => level === "error");

const host = "127.0.0.1";
const options = { port: 0, host, name: "web" };

async function serve(spec) {
  const supervisor = await Supervisor.start([spec], { maxRestarts: 0 });
  const port = await listeningPort("web");
  const open = (path, method = "GET") => request({ host, port, path, method, agent: false });
  const answerTo = async (sent) => {
    const [response] = await once(sent, "response");
    return [response.statusCode, await text(response)];
  };
  const arrivals = channel();
  spawn(
    async (self) => {
      for (;;) arrivals.put(await self.receive());
    },
    undefined,
    { name: "held" },
  );
  return {
    port,
    stop: () => Supervisor.stop(supervisor),
    get: (path) => answerTo(open(path).end()),
    /** A request in flight, and the way to finish it. */
    async hold() {
      const sent = open("/held", "POST");
      const answer = answerTo(sent);
      sent.flushHeaders();
      await arrivals.next();
      return () => sent.end("finished") && answer;
    },
    async webSocket() {
      const socket = new WebSocket(`ws://${host}:${port}`);
      const heard = channel();
      socket.on("message", (data) => heard.put(String(data))).on("close", (code) => heard.put(code));
      await once(socket, "open");
      return { ...heard, say: (message) => socket.send(message) };
    },
  };
}

/** Asks until this many different threads have answered. */
async function threadsOf({ get }, count) {
  const threads = new Set();
  while (threads.size < count)
    for (const [, body] of await Promise.all([1, 2, 3, 4].map(() => get("/")))) threads.add(body);
  return threads;
}

describe.each([
  [
    "httpServer",
    (own) => httpServer(handle, { ...options, create: () => withWebSockets(createServer()), ...own }),
  ],
  ["httpServers", (own) => httpServers(plain, { ...options, ...own })],
  ["httpServers with Express", (own) => httpServers(withExpress, { ...options, ...own })],
  ["httpServers with Fastify", (own) => httpServers(withFastify, { ...options, ...own })],
])("%s", (_, specOf) => {
  it("fails only the request or connection that has a stray error", async () => {
    const web = await serve(specOf());
    const [finishes, bystander] = [[await web.hold(), await web.hold()], await web.webSocket()];
    for (const path of Object.keys(STRAYS)) expect([path, await web.get(path)]).toEqual([path, [500, ""]]);
    expect((await web.get("/late"))[0]).toBe(200);
    const culprit = await web.webSocket();
    culprit.say("throw");
    bystander.say("still here");
    expect([await culprit.next(), await bystander.next()]).toEqual([1006, "still here"]);
    for (const finish of finishes) expect(await finish()).toEqual([200, "finished"]);
    await vi.waitFor(
      () => expect(errors().map(({ details }) => details.reason.name)).toEqual(Array(5).fill("SyntaxError")),
      20_000,
    );
  });

  it("at a stop finishes its requests, closes its WebSockets, and ends those that stay", async () => {
    const web = await serve(specOf({ upgradeGrace: 100, shutdown: Infinity }));
    const [finish, polite] = [await web.hold(), await web.webSocket()];
    const deaf = connect({ port: web.port, host, allowHalfOpen: true });
    deaf.write(
      `GET / HTTP/1.1\r\nHost: a\r\nConnection: Upgrade\r\nUpgrade: websocket\r\nSec-WebSocket-Version: 13\r\nSec-WebSocket-Key: ${"A".repeat(22)}==\r\n\r\n`,
    );
    await once(deaf, "data");
    const [stopped, ended] = [web.stop(), once(deaf.resume(), "end")];
    expect(await polite.take(2)).toEqual(["goodbye", 1001]);
    expect(await finish()).toEqual([200, "finished"]);
    await Promise.all([stopped, ended]);
    deaf.destroy();
    expect([(await rejectionOf(web.get("/"))).code, errors()]).toEqual(["ECONNREFUSED", []]);
  });
});

describe("httpServers", () => {
  it("answers from every scheduler, and keeps its port when one is lost", async () => {
    const web = await serve(httpServers(plain, options));
    const before = await threadsOf(web, 2);
    expect((await rejectionOf(web.get("/loses-thread"))).code).toBe("ECONNRESET");
    expect(new Set([...before, ...(await threadsOf(web, 2))]).size).toBe(3);
  });

  it("serves from one thread if it is told to", async () => {
    const web = await serve(httpServers(plain, { ...options, listeners: 1 }));
    expect(
      new Set((await Promise.all(Array.from({ length: 20 }, () => web.get("/")))).map(String)).size,
    ).toBe(1);
  });

  it("fails the boot if its port is taken, or if it is given no server, and frees the port", async () => {
    const boot = (make, own) => rejectionOf(Supervisor.start([httpServers(make, { ...options, ...own })]));
    const taken = createServer();
    const port = await listen(taken);
    expect((await boot(plain, { port })).message).toMatch(/EADDRINUSE.*Choose another port/);
    await once(taken.close(), "close");
    expect((await boot(givesAnApp, { port })).message).toContain("For Express give http.createServer(app)");
    expect((await (await serve(httpServers(plain, { ...options, port }))).get("/"))[0]).toBe(200);
    expect(thrownBy(() => httpServers(() => createServer(), options)).message).toContain("defineTask");
  });
});
