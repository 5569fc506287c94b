// Compiled, never run: the checks and handlers take the real drivers' and frameworks' types.
import type { Server } from "@grpc/grpc-js";
import type { Express, Request as ExpressRequest } from "express";
import {
  addGrpcHealth,
  type Collector,
  checks,
  collectFetch,
  collectRequests,
  Health,
  healthHandler,
  httpServer,
  shedLoad,
} from "hornbeam/health";
import type { Redis } from "ioredis";
import type { Client as Memjs } from "memjs";
import type { MongoClient } from "mongodb";
import type { Client, Pool } from "pg";

declare const clients: {
  mongo: MongoClient;
  pool: Pool;
  pg: Client;
  redis: Redis;
  memjs: Memjs;
  grpc: Server;
  app: Express;
};

Health.child({
  checks: {
    mongo: checks.mongo(clients.mongo),
    pool: checks.sql(clients.pool),
    pg: { run: checks.sql(clients.pg), urgency: "weak" },
    redis: checks.redis(clients.redis),
    memcached: checks.memcached(clients.memjs),
    // @ts-expect-error: not a MongoDB client
    wrong: checks.mongo(clients.redis),
  },
});

addGrpcHealth(clients.grpc, "health");
const collect = collectRequests([(outcome) => outcome.duration]);
const either: Collector = (outcome) => outcome.path;
either({ kind: "aborted", method: "GET", path: "/", duration: 1 });
collectRequests([either, ({ request, response }) => [request.headers.host, response.statusCode]]);
collectFetch([either, ({ request, response }) => [request.headers.get("host"), response?.status]]);
clients.app.use(collectRequests<ExpressRequest>([({ request }) => request.originalUrl]));
httpServer(clients.app.use(healthHandler("health"), shedLoad("health"), collect).use(collect.errors), {
  port: 80,
});
