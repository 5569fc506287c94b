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
import type { Connection, Pool as MysqlPool } from "mysql2";
import type { Pool as MysqlPromisePool } from "mysql2/promise";
import type { Client, Pool } from "pg";
import type { RedisClientType } from "redis";

declare const clients: {
  mongo: MongoClient;
  pool: Pool;
  pg: Client;
  mysql: Connection;
  mysqlPool: MysqlPool;
  mysqlPromisePool: MysqlPromisePool;
  nodeRedis: RedisClientType;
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
    mysql: checks.ping(clients.mysql),
    mysqlPool: checks.sql(clients.mysqlPool),
    mysqlPromisePool: checks.sql(clients.mysqlPromisePool),
    nodeRedis: checks.redis(clients.nodeRedis),
    callback: checks.ping({ ping: (done: (error?: Error) => void) => done() }),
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
