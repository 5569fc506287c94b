import { spawn } from "node:child_process";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));

/** Starts a command. `result` settles when it ends by itself; `printed` when its output holds a text. */
export function start(command, args, { timeout = 50_000, env = {}, ...options } = {}) {
  // Node 20 takes 100 ms of every start to read extra certificates, and these programs stay on loopback.
  const {
    SENTRY_DSN: ____,
    VITEST: _,
    NODE_OPTIONS: __,
    NODE_EXTRA_CA_CERTS: ___,
    ...inherited
  } = process.env;
  const child = spawn(command, args, {
    cwd: ROOT,
    env: { ...inherited, ...env },
    timeout,
    killSignal: "SIGKILL",
    ...options,
  });
  const output = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"]) {
    child[name].setEncoding("utf8").on("data", (text) => {
      output[name] += text;
    });
  }
  const result = new Promise((resolve, reject) => {
    child.on("error", reject).on("close", (code, signal) => resolve({ code, signal, ...output }));
  });
  const printed = (pattern) =>
    new Promise((resolve, reject) => {
      const look = () => {
        const match = output.stdout.match(pattern);
        if (match) resolve(match);
      };
      child.stdout.on("data", look);
      look();
      result.then((end) => reject(new Error(`Ended without printing ${pattern}: ${JSON.stringify(end)}`)));
    });
  return { child, result, printed };
}

/** Runs a script of test/programs to its end. */
export function runProgram(name, ...args) {
  return start(process.execPath, [`test/programs/${name}`, ...args]).result;
}

/** Starts a TypeScript file of the checkout. */
export function startTypeScript(path, args = [], options = {}) {
  return start(process.execPath, ["--import", import.meta.resolve("tsx"), path, ...args], options);
}
