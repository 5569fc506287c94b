// Real servers from Debian's postgresql, mariadb-server-core, redis-server, memcached and nats-server, each on a
// loopback port and in a folder of its own.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { chownSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { connect } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { onTestFinished, vi } from "vitest";
import { freePort } from "../support/http.ts";

/** Postgres and memcached refuse to run as root. */
const user = process.getuid() === 0 ? { uid: 65_534, gid: 65_534 } : {};

export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), "hornbeam-"));
  if (user.uid) chownSync(folder, user.uid, user.gid);
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return folder;
}

async function service(commandFor) {
  const [port, cwd] = [await freePort(), scratchFolder()];
  const [command, ...args] = commandFor(String(port), cwd);
  let child;
  const start = () => {
    child = spawn(command, args, { ...user, cwd, stdio: "ignore" });
    return once(child, "spawn");
  };
  const stop = (signal = "SIGINT") => child.kill(signal) && once(child, "exit");
  await start();
  onTestFinished(async () => void (await stop()));
  return { port, cwd, start, stop };
}

export const postgres = () =>
  service((port, cwd) => {
    const bin = join("/usr/lib/postgresql", readdirSync("/usr/lib/postgresql").at(-1), "bin");
    execFileSync(join(bin, "initdb"), ["--no-sync", "--auth=trust", "--username=test", "data"], {
      ...user,
      cwd,
      stdio: "pipe",
    });
    return [join(bin, "postgres"), "-D", "data", "-h", "127.0.0.1", "-p", port, "-k", cwd];
  });

/** Anyone may sign in, so it needs no system tables. */
export async function mariadb() {
  const server = await service((port, cwd) => [
    "/usr/sbin/mariadbd",
    "--no-defaults",
    `--datadir=${cwd}`,
    `--socket=${join(cwd, "socket")}`,
    "--bind-address=127.0.0.1",
    `--port=${port}`,
    "--skip-grant-tables",
    "--innodb-log-file-size=4M",
  ]);
  // It ignores SIGINT.
  onTestFinished(async () => void (await server.stop("SIGKILL")));
  return server;
}

export const redis = (...flags) =>
  service((port) => ["redis-server", "--bind", "127.0.0.1", "--port", port, "--save", "", ...flags]);

export const memcached = () => service((port) => ["memcached", "--listen=127.0.0.1", `--port=${port}`]);

/** `config` is the text of a configuration file. It resolves once the server greets a client. */
export async function nats({ flags = ["-js"], config = "" } = {}) {
  const server = await service((port, cwd) => {
    writeFileSync(join(cwd, "nats.conf"), `port: ${port}\n${config}`);
    return ["nats-server", "-c", "nats.conf", "-a", "127.0.0.1", "-sd", "store", ...flags];
  });
  const greeted = () => {
    const socket = connect(server.port, "127.0.0.1");
    return once(socket, "data").finally(() => socket.destroy());
  };
  await vi.waitFor(greeted, { timeout: 20_000, interval: 10 });
  return { ...server, url: `nats://127.0.0.1:${server.port}` };
}
