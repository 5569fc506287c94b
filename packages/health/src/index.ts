export type { MemcachedClient, RedisClient } from "./checks/databases.ts";
export type { HttpCheckOptions } from "./checks/http.ts";
/** The built-in checks. Each call makes a function to give to a monitor. */
export * as checks from "./checks/index.ts";
export type { Levels } from "./checks/levels.ts";
export type { Counter, Gauge, Threshold } from "./checks/measurements.ts";
export type { TlsCheckOptions } from "./checks/network.ts";
export type { SupervisorCheckOptions } from "./checks/processes.ts";
export type { RemoteCheckOptions } from "./checks/remote.ts";
export { addGrpcHealth, type GrpcHealthOptions, type GrpcServer } from "./grpc/service.ts";
export {
  type CollectingMiddleware,
  type Collector,
  collectFetch,
  collectRequests,
  type FetchOutcome,
  type NodeOutcome,
  type RequestOutcome,
} from "./http/collectors.ts";
export { healthFetch, healthHandler, type NodeHandler } from "./http/handlers.ts";
export { type HealthServerOptions, healthServer } from "./http/health-server.ts";
export { type HttpServerOptions, httpServer } from "./http/http-server.ts";
export { type HttpServersOptions, httpServers } from "./http/http-servers.ts";
export { listeningPort, type RequestHandler } from "./http/listener.ts";
export type { HttpOptions, Paths } from "./http/options.ts";
export { type ShedOptions, shedLoad, shedLoadFetch } from "./http/shed-load.ts";
export { Health } from "./monitor/health.ts";
export { type Status, type Urgency, type Verdict, verdict } from "./status.ts";
export type {
  BuildDetails,
  Check,
  CheckChange,
  CheckFn,
  CheckOptions,
  CheckState,
  HealthOptions,
  Interceptor,
  ProbeOptions,
  Snapshot,
} from "./types.ts";
