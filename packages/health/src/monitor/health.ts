import type { Address, Pid } from "../../../runtime/src/index.ts";
import { ask, describe, failure, rules, startServer, stopServer } from "../../../runtime/src/internal.ts";
import { type ChildSpec, child, type Named, type NestedOptions } from "../../../supervisor/src/index.ts";
import { NESTED_OPTIONS, split } from "../child-options.ts";
import { isVerdict, type Verdict } from "../status.ts";
import type { Check, HealthOptions, Snapshot } from "../types.ts";
import { type MonitorConfig, monitorServer } from "./monitor.ts";
import { flattenCheck, flattenChecks, HEALTH_OPTIONS, metadataRule } from "./options.ts";
import { resultOf } from "./result.ts";
import { checkSaved } from "./saved.ts";
import { type ProbeResult, viewOf } from "./view.ts";

const VERDICT = rules.rule('a verdict, such as verdict("ok")', isVerdict);
const KEY = rules.rule("a string", (value) => typeof value === "string");

interface HealthFunctions {
  /** Starts a monitor on this thread. It does not wait for the first results. */
  start(options: HealthOptions & Named): Promise<Pid>;
  /** A monitor as a supervised child. It stops after its siblings. */
  child(options: HealthOptions & NestedOptions): ChildSpec;
  /**
   * Reads a snapshot from any thread, without asking the monitor; undefined when there is none. With no probe,
   * every check.
   */
  read(health: Address, probe?: string): Snapshot | undefined;
  /** Whether a probe ("ready") passes now. False when there is no monitor. */
  passes(health: Address, probe?: string): boolean;
  /** Runs every check now, sharing the runs that are already going. */
  refresh(health: Address): Promise<Snapshot>;
  /** Gives a check a result. Past `ttl` a pushed check is "outage", and "stale". */
  set(health: Address, check: string, result: Verdict, options?: { ttl?: number }): Promise<void>;
  /** Adds a check. One that holds closures can be added only from the monitor's thread. */
  add(health: Address, name: string, check: Check): Promise<void>;
  /** Removes a check and its children. */
  remove(health: Address, name: string): Promise<void>;
  /** Sets a status and message by hand, shown as the check "manual". Undefined takes it back. */
  override(health: Address, result: Verdict | undefined): Promise<void>;
  /** Fails `ready`, as a signal to `runApplication` does, and leaves `live` alone. False takes it back. */
  drain(health: Address, draining?: boolean): Promise<void>;
  /** Merges these into the metadata. */
  setMetadata(health: Address, metadata: Record<string, unknown>): Promise<void>;
  /** Removes a key from the metadata, if it is there. */
  removeMetadata(health: Address, key: string): Promise<void>;
  /** Stops the monitor and its runs. */
  stop(health: Address): Promise<void>;
}

/** Health monitors: processes that run checks, and publish the results for every thread to read. */
export const Health: HealthFunctions = {
  async start(options = {}) {
    rules.checkOptions("Health.start", options, {
      ...HEALTH_OPTIONS,
      name: rules.name,
      link: rules.owner,
    });
    return startServer("Health.start", monitorServer, configOf("Health.start", options), {
      name: options.name,
      link: options.link,
    });
  },

  child(options = {}) {
    rules.checkOptions("Health.child", options, { ...HEALTH_OPTIONS, ...NESTED_OPTIONS });
    const [own, childOptions] = split(options, options.name ?? "health");
    return child(monitorServer as never, configOf("Health.child", own), { stopLast: true, ...childOptions });
  },

  read: (health, probe) => probeResultOf("Health.read", health, probe)?.snapshot,

  passes: (health, probe = "ready") => probeResultOf("Health.passes", health, probe)?.passes === true,

  async refresh(health) {
    await request("Health.refresh", health, "refresh", undefined);
    const snapshot = Health.read(health);
    if (snapshot === undefined) throw failure("noproc", `Health.refresh: ${describe(health)} has ended`);
    return snapshot;
  },

  async set(health, check, result, options) {
    rules.checkArgument("Health.set", "result", result, VERDICT);
    rules.checkOptions("Health.set", options, { ttl: rules.duration });
    await request("Health.set", health, "set", [check, resultOf(result), options?.ttl]);
  },

  add: async (health, name, check) =>
    request("Health.add", health, "add", flattenCheck("Health.add", name, check)),

  remove: (health, name) => request("Health.remove", health, "remove", name),

  async override(health, result) {
    if (result !== undefined) rules.checkArgument("Health.override", "result", result, VERDICT);
    const { status, message, data } = resultOf(result);
    await request("Health.override", health, "amend", { manual: result && { status, message, data } });
  },

  async drain(health, draining = true) {
    rules.checkArgument("Health.drain", "draining", draining, rules.boolean);
    await request("Health.drain", health, "amend", { draining });
  },

  async setMetadata(health, metadata) {
    rules.checkArgument("Health.setMetadata", "metadata", metadata, metadataRule);
    await request("Health.setMetadata", health, "amend", { metadata: asJson(metadata) });
  },

  async removeMetadata(health, key) {
    rules.checkArgument("Health.removeMetadata", "key", key, KEY);
    await request("Health.removeMetadata", health, "removeMetadata", key);
  },

  stop: (health) => stopServer("Health.stop", health),
};

function configOf(caller: string, options: HealthOptions): MonitorConfig {
  checkSaved(caller, options.restore);
  const { checks: _, link: __, ...rest } = options as HealthOptions & Named;
  return {
    checks: flattenChecks(caller, options),
    options: { ...rest, metadata: asJson(options.metadata ?? {}), build: { ...options.build } },
  };
}

/** A copy, so that a later change to the original cannot make it unserialisable. */
function asJson<T>(value: T): T {
  return JSON.parse(JSON.stringify(value));
}

function probeResultOf(caller: string, health: Address, probe: string | undefined): ProbeResult | undefined {
  rules.checkArgument(caller, "health", health, rules.address);
  const view = viewOf(health);
  if (probe === undefined || view?.hasProbe(probe) !== false) return view?.read(probe);
  throw failure("not_found", `${caller}: there is no probe named ${describe(probe)}`);
}

async function request(caller: string, health: Address, name: string, arg: unknown): Promise<void> {
  rules.checkArgument(caller, "health", health, rules.address);
  await ask(health, name, arg, Infinity, undefined, true);
}
