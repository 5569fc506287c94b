import { createServer } from "node:http";
import { threadId } from "node:worker_threads";
import express from "express";
import Fastify from "fastify";
import { defineTask, send } from "hornbeam";
import { WebSocketServer } from "ws";

const url = import.meta.url;

const throwSoon = () => void setTimeout(() => JSON.parse("{"));

/** Each of these paths goes wrong in its own way, and never answers. */
export const STRAYS = {
  "/timer": throwSoon,
  "/rejection": () => void Promise.reject(new SyntaxError("floating")),
  "/listener": (request) => void request.on("end", () => JSON.parse("{")).resume(),
};

export function handle(request, response) {
  if (request.url in STRAYS) return STRAYS[request.url](request);
  if (request.url === "/loses-thread") process.exit();
  if (request.url === "/late") throwSoon();
  if (request.url !== "/held") return response.end(String(threadId));
  // It answers with its body, which the client sends when it likes.
  send("held", "arrived");
  request.pipe(response);
}

/** Echoes, but throws on "throw". */
export function withWebSockets(server) {
  const sockets = new WebSocketServer({ server });
  sockets.on("connection", (socket) =>
    socket.on("message", (text) => socket.send(String(text) === "throw" ? JSON.parse("{") : String(text))),
  );
  return server.on("stopping", () => {
    for (const socket of sockets.clients) socket.send("goodbye");
  });
}

export const plain = defineTask(url, "plain", () => withWebSockets(createServer(handle)));

export const withExpress = defineTask(url, "withExpress", () =>
  withWebSockets(createServer(express().use(handle))),
);

export const withFastify = defineTask(url, "withFastify", async () => {
  const app = Fastify();
  app.addContentTypeParser("*", (_request, _body, done) => done());
  app.all("/*", (request, reply) => void handle(request.raw, reply.hijack().raw));
  await app.ready();
  return withWebSockets(app.server);
});

export const givesAnApp = defineTask(url, "givesAnApp", () => express());
