import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { inject } from "vitest";
import { start } from "../support/program.ts";
import { shell } from "./pack.ts";

export const node = (cwd, ...args) => start(process.execPath, args, { cwd, timeout: 200_000 }).result;

/** Makes a project outside the checkout, with these packages installed. `stderr` is what npm said. */
export function installApp(name, ...packages) {
  const app = join(inject("scratch"), name);
  mkdirSync(app);
  writeFileSync(join(app, "package.json"), '{ "private": true }');
  const { stderr } = install(app, ...packages);
  return { app, stderr };
}

export function install(app, ...packages) {
  return shell(app, "npm", "install", "--no-audit", "--no-fund", ...packages);
}

/** Writes each text at its path in the folder, and gives the folder. */
export function writeFolder(folder, files) {
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), text);
  }
  return folder;
}
