export { memcached, mongo, ping, redis, sql } from "./databases.ts";
export { eventLoop } from "./event-loop.ts";
export { counter, gauge } from "./measurements.ts";
export { dns, grpc, http, tcp, tls } from "./network.ts";
export { mailbox, pool, process, supervisor } from "./processes.ts";
export { remote } from "./remote.ts";
export { disk, file, memory } from "./system.ts";
