// Installs the dependencies if they are missing or out of date, then builds dist/. It needs only Node
// and npm, so that `npm start`, `npm test`, `npm pack` and an install from git work in a fresh clone.
import { execSync } from "node:child_process";
import { existsSync, readFileSync, rmSync } from "node:fs";
import { fileURLToPath } from "node:url";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

const read = (path) => readFileSync(path, "utf8");
// Standard output stays clean for whoever called, such as `npm pack --json`.
const run = (command) => execSync(command, { stdio: ["ignore", 2, 2] });

const installedLock = "node_modules/.pnpm/lock.yaml";
// To install from git, npm runs `npm install` in a clone, and that runs `postprepare`. `prepare` would do as well, but
// npm warns of it to whoever installs the tarball. Such an install may have yet to write its files.
const installing = process.env.npm_lifecycle_event === "postprepare";
const outOfDate = !installing && existsSync(installedLock) && read(installedLock) !== read("pnpm-lock.yaml");

try {
  if (outOfDate || !existsSync("node_modules/typescript")) {
    const { packageManager } = JSON.parse(read("package.json"));
    run(
      `npx --yes ${packageManager} install --frozen-lockfile --ignore-scripts --prod=false --config.confirmModulesPurge=false`,
    );
  }
  rmSync("dist", { recursive: true, force: true });
  run(`"${process.execPath}" node_modules/typescript/bin/tsc`);
  run(`"${process.execPath}" node_modules/typescript/bin/tsc --project packages/observer/page`);
  run(`"${process.execPath}" scripts/bundle.mjs`);
  run(`"${process.execPath}" scripts/bundle-page.mjs`);
} catch (error) {
  // The command has already said what went wrong.
  process.exitCode = error.status ?? 1;
}
