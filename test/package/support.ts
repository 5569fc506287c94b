import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { inject } from "vitest";
import { start } from "../support/program.ts";
import { shell } from "./pack.ts";

export const node = (cwd, ...args) => start(process.execPath, args, { cwd, timeout: 200_000 }).result;

/** Makes a project outside the checkout, with these packages installed. */
export function installApp(name, ...packages) {
  const app = join(dirname(inject("tarball")), name);
  mkdirSync(app);
  writeFileSync(join(app, "package.json"), '{ "private": true }');
  install(app, ...packages);
  return app;
}

export function install(app, ...packages) {
  shell(app, "npm", "install", "--no-audit", "--no-fund", ...packages);
}
