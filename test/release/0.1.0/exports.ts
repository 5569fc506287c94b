// Every export of 0.1.0, as written by record.mjs.
import { createRequire } from "node:module";
import * as hornbeam from "hornbeam";
import * as cluster from "hornbeam/cluster";
import * as health from "hornbeam/health";
import * as observer from "hornbeam/observer";
import * as otel from "hornbeam/otel";
import * as supervisor from "hornbeam/supervisor";

type Keys<T> = T extends unknown ? keyof T : never;
type Field<T, K> = T extends unknown ? (K extends keyof T ? NonNullable<T[K]> : never) : never;

const require = createRequire(import.meta.url);
function fields<T>(..._names: Keys<T>[]) {}
function choices<T>(..._choices: T[]) {}
function values<T>(title: string, holder: T, ...names: (keyof T & string)[]) {
  for (const name of names) console.log(title, name, typeof holder[name]);
}

for (const loaded of [hornbeam, require("hornbeam") as typeof hornbeam])
  values(
    "hornbeam",
    loaded,
    "HornbeamError",
    "IGNORE",
    "Server",
    "TIMEOUT",
    "Task",
    "asyncStream",
    "broadcast",
    "call",
    "cast",
    "configure",
    "defineError",
    "defineProcess",
    "defineServer",
    "defineTask",
    "detached",
    "exited",
    "kill",
    "main",
    "members",
    "onEvent",
    "processInfo",
    "replyLater",
    "run",
    "send",
    "sendAfter",
    "sendEvery",
    "shutdown",
    "spawn",
    "stats",
    "transfer",
    "whereis",
  );
values("Server", hornbeam.Server, "start", "stop");
values("Task", hornbeam.Task, "async", "start", "attempt", "completed", "awaitMany", "yieldMany", "callers");
fields<hornbeam.DefineOptions>("placement", "restart", "shutdown");
choices<Field<hornbeam.DefineOptions, "restart">>("permanent", "temporary", "transient");
choices<Field<hornbeam.DefineOptions, "shutdown">>("brutal_kill");
fields<hornbeam.Placement>("node");
choices<hornbeam.Placement>("auto", "cluster", "dedicated", "local", "main");
fields<hornbeam.ProcessDefinition<never, never>>();
fields<hornbeam.ProcessFn<never, never>>();
fields<hornbeam.Runnable<never, never>>();
fields<hornbeam.TaskDefinition<never, never>>();
fields<hornbeam.TaskFn<never, never>>();
fields<hornbeam.Work<never, never>>();
choices<hornbeam.ErrorCode>(
  "already_present",
  "already_started",
  "calling_self",
  "exit",
  "ignored",
  "invalid_option",
  "load_failed",
  "mailbox_full",
  "max_children",
  "noconnection",
  "noproc",
  "not_copyable",
  "not_found",
  "overload",
  "restarting",
  "running",
  "start_failed",
  "system_limit",
  "timeout",
);
fields<hornbeam.HornbeamError>("code", "reason", "pid");
choices<Field<hornbeam.HornbeamError, "code">>(
  "already_present",
  "already_started",
  "calling_self",
  "exit",
  "ignored",
  "invalid_option",
  "load_failed",
  "mailbox_full",
  "max_children",
  "noconnection",
  "noproc",
  "not_copyable",
  "not_found",
  "overload",
  "restarting",
  "running",
  "start_failed",
  "system_limit",
  "timeout",
);
fields<hornbeam.ProcessInfo>("pid", "label", "names", "scheduler", "mailbox", "links");
choices<Field<hornbeam.ProcessInfo, "scheduler">>("dedicated", "main");
fields<hornbeam.SchedulerStats>("id", "processes", "utilization", "heapUsed");
fields<hornbeam.Stats>("processes", "schedulers");
fields<hornbeam.SpanOption>("name", "linked", "attributes");
fields<hornbeam.SpawnOptions>("name", "placement", "link", "monitor", "mailbox");
fields<hornbeam.Timer>("cancel");
fields<hornbeam.Address<never>>();
fields<hornbeam.Down>("type", "ref", "pid", "reason");
choices<Field<hornbeam.Down, "type">>("DOWN");
fields<hornbeam.Exit>("type", "from", "reason");
choices<Field<hornbeam.Exit, "type">>("EXIT");
fields<hornbeam.MailboxLimit>("limit", "overflow");
choices<Field<hornbeam.MailboxLimit, "overflow">>("drop", "exit");
fields<hornbeam.Owner>("pid");
fields<hornbeam.Pid<never>>();
fields<hornbeam.Ref>();
fields<hornbeam.Self<never>>(
  "pid",
  "signal",
  "trapExit",
  "receive",
  "sleep",
  "yield",
  "link",
  "unlink",
  "monitor",
  "demonitor",
  "sendExit",
  "exit",
  "onExit",
  "register",
  "unregister",
  "join",
  "leave",
);
fields<hornbeam.Backoff>("min", "max", "factor", "jitter");
fields<hornbeam.AddressOf<never>>();
fields<hornbeam.Later<never>>();
fields<hornbeam.Protocol<never, never>>("calls", "casts");
fields<hornbeam.ServerAddress<never>>();
fields<hornbeam.ServerDefinition<never, never>>();
fields<hornbeam.ServerPid<never>>();
fields<hornbeam.ServerSelf>(
  "stop",
  "pid",
  "signal",
  "trapExit",
  "sleep",
  "yield",
  "link",
  "unlink",
  "monitor",
  "demonitor",
  "sendExit",
  "exit",
  "onExit",
  "register",
  "unregister",
  "join",
  "leave",
);
fields<hornbeam.ServerSpec<never, never, never, never>>(
  "init",
  "started",
  "calls",
  "casts",
  "info",
  "idle",
  "idleTimeout",
  "terminate",
);
fields<hornbeam.StartOptions>("timeout", "name", "placement", "link", "mailbox");
fields<hornbeam.WaitOptions>("timeout", "signal");
fields<hornbeam.StreamOptions>(
  "maxConcurrency",
  "window",
  "ordered",
  "timeout",
  "onFailure",
  "retry",
  "onProgress",
  "placement",
  "link",
  "signal",
  "span",
);
choices<Field<hornbeam.StreamOptions, "onFailure">>("emit", "throw");
fields<Field<hornbeam.StreamOptions, "retry">>("attempts", "backoff");
fields<hornbeam.StreamOutcome<never, never>>("ok", "value", "index", "kind", "reason", "input");
choices<Field<hornbeam.StreamOutcome<never, never>, "kind">>("error", "exit", "timeout");
fields<hornbeam.TaskStream<never, never>>("values", "toArray");
fields<hornbeam.Config>(
  "schedulers",
  "killGrace",
  "preload",
  "logger",
  "maxProcesses",
  "loadTimeout",
  "resourceLimits",
);
fields<Field<hornbeam.Config, "logger">>("warn", "error");
fields<Field<hornbeam.Config, "resourceLimits">>(
  "maxOldGenerationSizeMb",
  "maxYoungGenerationSizeMb",
  "codeRangeSizeMb",
  "stackSizeMb",
);
fields<hornbeam.Logger>("warn", "error");
fields<hornbeam.Failure>("ok", "kind", "reason");
choices<Field<hornbeam.Failure, "kind">>("error", "exit", "timeout");
fields<hornbeam.Outcome<never>>("ok", "kind", "reason", "value");
choices<Field<hornbeam.Outcome<never>, "kind">>("error", "exit", "timeout");
fields<hornbeam.Task<never>>("pid", "await", "yield", "shutdown", "ignore");
fields<hornbeam.TaskDone<never>>("type", "pid", "outcome");
choices<Field<hornbeam.TaskDone<never>, "type">>("TASK");
fields<hornbeam.TaskOptions>("placement", "link", "notify", "signal", "span");
fields<hornbeam.YieldManyOptions>("timeout", "limit", "onTimeout");
choices<Field<hornbeam.YieldManyOptions, "onTimeout">>("ignore", "kill", "nothing");

for (const loaded of [supervisor, require("hornbeam/supervisor") as typeof supervisor])
  values(
    "hornbeam/supervisor",
    loaded,
    "DynamicSupervisor",
    "PartitionSupervisor",
    "Periodic",
    "Pool",
    "Supervisor",
    "TaskSupervisor",
    "applicationPhase",
    "child",
    "periodic",
    "runApplication",
    "startupStep",
  );
values(
  "DynamicSupervisor",
  supervisor.DynamicSupervisor,
  "start",
  "child",
  "startChild",
  "terminateChild",
  "whichChildren",
  "countChildren",
  "stop",
);
values("PartitionSupervisor", supervisor.PartitionSupervisor, "child", "route");
values("Periodic", supervisor.Periodic, "stop", "every", "setEvery", "stats");
values(
  "Pool",
  supervisor.Pool,
  "start",
  "child",
  "async",
  "startChild",
  "run",
  "stats",
  "list",
  "resize",
  "stop",
);
values(
  "Supervisor",
  supervisor.Supervisor,
  "start",
  "child",
  "startChild",
  "terminateChild",
  "restartChild",
  "deleteChild",
  "whichChildren",
  "countChildren",
  "countRestarts",
  "stop",
);
values(
  "TaskSupervisor",
  supervisor.TaskSupervisor,
  "start",
  "child",
  "async",
  "startChild",
  "asyncStream",
  "children",
  "terminateChild",
  "stop",
);
choices<supervisor.ApplicationPhase>("booting", "draining", "running");
fields<supervisor.ApplicationOptions>(
  "name",
  "shutdownTimeout",
  "drainDelay",
  "strategy",
  "autoShutdown",
  "maxRestarts",
  "maxSeconds",
);
choices<Field<supervisor.ApplicationOptions, "strategy">>("one_for_all", "one_for_one", "rest_for_one");
choices<Field<supervisor.ApplicationOptions, "autoShutdown">>("all_significant", "any_significant", "never");
fields<supervisor.ChildCounts>("specs", "active", "supervisors", "workers");
fields<supervisor.ChildInfo>("id", "pid", "status", "type");
choices<Field<supervisor.ChildInfo, "status">>("restarting", "running", "stopped");
choices<Field<supervisor.ChildInfo, "type">>("supervisor", "worker");
fields<supervisor.ChildOptions>(
  "id",
  "restart",
  "shutdown",
  "significant",
  "backoff",
  "enabled",
  "stopLast",
  "checkEvery",
  "name",
  "placement",
  "mailbox",
);
choices<Field<supervisor.ChildOptions, "restart">>("permanent", "temporary", "transient");
choices<Field<supervisor.ChildOptions, "shutdown">>("brutal_kill");
fields<supervisor.Children>();
fields<supervisor.ChildSpec>(
  "id",
  "type",
  "restart",
  "shutdown",
  "significant",
  "backoff",
  "enabled",
  "stopLast",
  "checkEvery",
  "name",
  "placement",
  "mailbox",
);
choices<Field<supervisor.ChildSpec, "type">>("supervisor", "worker");
choices<Field<supervisor.ChildSpec, "restart">>("permanent", "temporary", "transient");
choices<Field<supervisor.ChildSpec, "shutdown">>("brutal_kill");
fields<supervisor.NestedOptions>(
  "name",
  "mailbox",
  "id",
  "restart",
  "shutdown",
  "significant",
  "backoff",
  "enabled",
  "stopLast",
  "checkEvery",
);
choices<Field<supervisor.NestedOptions, "restart">>("permanent", "temporary", "transient");
choices<Field<supervisor.NestedOptions, "shutdown">>("brutal_kill");
fields<supervisor.PeriodicOptions>(
  "every",
  "timeout",
  "overlap",
  "maxConcurrency",
  "onOutcome",
  "id",
  "restart",
  "shutdown",
  "significant",
  "backoff",
  "enabled",
  "stopLast",
  "checkEvery",
  "name",
  "placement",
  "mailbox",
);
choices<Field<supervisor.PeriodicOptions, "restart">>("permanent", "temporary", "transient");
choices<Field<supervisor.PeriodicOptions, "shutdown">>("brutal_kill");
fields<supervisor.Directive<never>>("type", "next", "value");
choices<Field<supervisor.Directive<never>, "type">>("hornbeam.periodic");
choices<Field<supervisor.Directive<never>, "next">>("stop");
fields<supervisor.PeriodicStats>("every", "running", "runs", "failures", "skipped");
fields<supervisor.PoolCounts>("accepted", "rejected", "completed");
fields<supervisor.PoolOptions>("limit", "placement", "queue");
fields<supervisor.PoolStats>(
  "limit",
  "usage",
  "queued",
  "rates",
  "runTime",
  "accepted",
  "rejected",
  "completed",
);
fields<Field<supervisor.PoolStats, "rates">>("second", "minute", "peak");
fields<Field<supervisor.PoolStats, "runTime">>("p50", "p90", "p99");
fields<supervisor.DynamicOptions>("maxChildren", "extraArguments", "maxRestarts", "maxSeconds");
fields<supervisor.Named>("name", "link");
fields<supervisor.Intensity>("maxRestarts", "maxSeconds");
fields<supervisor.SupervisorOptions>("strategy", "autoShutdown", "maxRestarts", "maxSeconds");
choices<Field<supervisor.SupervisorOptions, "strategy">>("one_for_all", "one_for_one", "rest_for_one");
choices<Field<supervisor.SupervisorOptions, "autoShutdown">>("all_significant", "any_significant", "never");

for (const loaded of [health, require("hornbeam/health") as typeof health])
  values(
    "hornbeam/health",
    loaded,
    "Health",
    "addGrpcHealth",
    "checks",
    "collectFetch",
    "collectRequests",
    "healthFetch",
    "healthHandler",
    "healthServer",
    "httpServer",
    "listeningPort",
    "shedLoad",
    "shedLoadFetch",
    "verdict",
  );
values(
  "Health",
  health.Health,
  "start",
  "child",
  "read",
  "passes",
  "refresh",
  "set",
  "add",
  "remove",
  "override",
  "drain",
  "setMetadata",
  "stop",
);
values(
  "checks",
  health.checks,
  "counter",
  "disk",
  "dns",
  "eventLoop",
  "file",
  "gauge",
  "grpc",
  "http",
  "mailbox",
  "memcached",
  "memory",
  "mongo",
  "ping",
  "pool",
  "process",
  "redis",
  "remote",
  "sql",
  "supervisor",
  "tcp",
  "tls",
);
fields<health.MemcachedClient>("set", "get");
fields<health.RedisClient>("ping", "set", "get", "expire");
fields<health.Levels>("warning", "critical");
fields<health.Counter>("add", "check");
fields<health.Gauge>("record", "check");
fields<health.Threshold>("above", "below", "severity", "count", "of");
fields<health.HttpCheckOptions>("method", "headers", "body", "status", "text", "maxBytes");
fields<health.TlsCheckOptions>("host", "port", "warningDays", "criticalDays");
fields<health.SupervisorCheckOptions>("restarts", "within", "stopped");
fields<health.RemoteCheckOptions>("headers", "failuresAsWarnings", "notFoundAsWarning");
fields<health.GrpcServer>("addService");
fields<health.CollectingMiddleware>("errors");
fields<health.Collector>();
fields<health.RequestOutcome>("kind", "method", "path", "status", "error", "duration");
choices<Field<health.RequestOutcome, "kind">>("aborted", "finished", "threw");
fields<health.NodeHandler>();
fields<health.HealthServerOptions>(
  "port",
  "host",
  "details",
  "stuckAfter",
  "prefix",
  "paths",
  "probes",
  "info",
  "metrics",
  "codes",
  "bodies",
  "indent",
  "name",
  "mailbox",
  "id",
  "restart",
  "shutdown",
  "significant",
  "backoff",
  "enabled",
  "stopLast",
  "checkEvery",
);
fields<Field<health.HealthServerOptions, "details">>("token");
fields<Field<health.HealthServerOptions, "codes">>("pass", "fail");
fields<Field<health.HealthServerOptions, "bodies">>("pass", "fail");
choices<Field<health.HealthServerOptions, "restart">>("permanent", "temporary", "transient");
choices<Field<health.HealthServerOptions, "shutdown">>("brutal_kill");
fields<health.HttpServerOptions>(
  "port",
  "host",
  "create",
  "name",
  "mailbox",
  "id",
  "restart",
  "shutdown",
  "significant",
  "backoff",
  "enabled",
  "stopLast",
  "checkEvery",
);
choices<Field<health.HttpServerOptions, "restart">>("permanent", "temporary", "transient");
choices<Field<health.HttpServerOptions, "shutdown">>("brutal_kill");
fields<health.RequestHandler>();
fields<health.HttpOptions>(
  "details",
  "prefix",
  "paths",
  "probes",
  "info",
  "metrics",
  "codes",
  "bodies",
  "indent",
  "format",
);
fields<Field<health.HttpOptions, "details">>("token");
fields<Field<health.HttpOptions, "codes">>("pass", "fail");
fields<Field<health.HttpOptions, "bodies">>("pass", "fail");
fields<health.Paths>("live", "ready", "startup", "health", "info", "metrics");
fields<health.ShedOptions>("probe", "retryAfter", "prefix", "paths", "probes", "info", "metrics");
choices<health.Status>("major", "minor", "ok", "outage");
choices<health.Urgency>("none", "required", "strong", "weak");
fields<health.Verdict>("status", "message", "data", "children");
fields<health.Check>(
  "run",
  "every",
  "ttl",
  "initialDelay",
  "timeout",
  "initial",
  "urgency",
  "failAfter",
  "recoverAfter",
  "slowAfter",
  "description",
  "documentationUrl",
  "children",
  "around",
);
choices<Field<health.Check, "every">>("request");
fields<Field<health.Check, "failAfter">>("count", "ms");
fields<health.CheckChange>("name", "now", "before", "recovered");
fields<Field<health.CheckChange, "recovered">>("failures", "ms");
fields<health.CheckFn>();
fields<health.CheckOptions>(
  "run",
  "every",
  "ttl",
  "initialDelay",
  "timeout",
  "initial",
  "urgency",
  "failAfter",
  "recoverAfter",
  "slowAfter",
  "description",
  "documentationUrl",
  "children",
  "around",
);
choices<Field<health.CheckOptions, "every">>("request");
fields<Field<health.CheckOptions, "failAfter">>("count", "ms");
fields<health.CheckState>(
  "urgency",
  "reason",
  "failures",
  "runs",
  "duration",
  "lastRun",
  "lastSuccess",
  "firstFailure",
  "description",
  "documentationUrl",
  "status",
  "message",
  "data",
  "children",
);
fields<health.HealthOptions>(
  "checks",
  "probes",
  "metadata",
  "version",
  "restore",
  "onChange",
  "onCheckChange",
  "onRunStart",
  "onRunEnd",
  "around",
);
fields<health.Interceptor>();
fields<health.ProbeOptions>("include", "exclude", "failAt");
fields<health.Snapshot>("status", "checks");

for (const loaded of [observer, require("hornbeam/observer") as typeof observer])
  values(
    "hornbeam/observer",
    loaded,
    "formatTree",
    "listProcesses",
    "observerChild",
    "startObserver",
    "supervisionTree",
  );
fields<observer.Observer>("url", "close");
fields<observer.ObserverChildOptions>("id", "onListening", "port", "host", "token", "allowedHosts");
fields<observer.ObserverOptions>("port", "host", "token", "allowedHosts");
fields<observer.ListOptions>("sort", "search", "limit");
choices<Field<observer.ListOptions, "sort">>("activity", "mailbox");
choices<observer.Place>("dedicated", "main");
fields<observer.ProcessList>("processes", "matched", "unanswered");
fields<observer.ProcessSummary>("pid", "label", "names", "scheduler", "mailbox", "activity");
fields<observer.TreeNode>(
  "id",
  "pid",
  "type",
  "status",
  "scheduler",
  "node",
  "restarts",
  "strategy",
  "children",
  "omitted",
);
choices<Field<observer.TreeNode, "type">>("supervisor", "worker");
choices<Field<observer.TreeNode, "status">>("restarting", "running", "stopped");
fields<observer.TreeOptions>("root", "limit");

for (const loaded of [cluster, require("hornbeam/cluster") as typeof cluster])
  values("hornbeam/cluster", loaded, "Cluster");
values(
  "Cluster",
  cluster.Cluster,
  "join",
  "leave",
  "child",
  "nodes",
  "node",
  "register",
  "unregister",
  "whereis",
  "check",
);
fields<cluster.JoinOptions>(
  "servers",
  "cluster",
  "node",
  "expose",
  "silenceTimeout",
  "nats",
  "creds",
  "nkeySeed",
);

for (const loaded of [otel, require("hornbeam/otel") as typeof otel])
  values("hornbeam/otel", loaded, "enableTracing");
