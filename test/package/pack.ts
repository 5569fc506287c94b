import { spawnSync } from "node:child_process";
import { cpSync, existsSync, mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { ROOT } from "../support/program.ts";

/** Without npm's variables, which would point a nested npm back at this checkout. */
const env = Object.fromEntries(
  Object.entries(process.env).filter(([key]) => !/^npm_(package|lifecycle|config_local)/.test(key)),
);
// The same packages are installed several times over; asking the registry once is enough.
env.npm_config_prefer_offline = "true";

/** Runs a command that must succeed, and gives its `stdout` and `stderr`. */
export function shell(cwd, command, ...args) {
  const { error, status, stdout, stderr } = spawnSync(command, args, { cwd, env, encoding: "utf8" });
  if (status !== 0) throw error ?? new Error(`${command} ${args.join(" ")} failed:\n${stdout}${stderr}`);
  return { stdout, stderr };
}

/** Makes a repository of the working tree as it stands, with nothing installed or built, and follows the README in it. */
export function setup({ provide }) {
  const scratch = mkdtempSync(join(tmpdir(), "hornbeam-"));
  const source = join(scratch, "source");
  const files = shell(ROOT, "git", "ls-files", "-z", "--cached", "--others", "--exclude-standard").stdout;
  for (const file of files.split("\0")) {
    if (file && existsSync(join(ROOT, file))) cpSync(join(ROOT, file), join(source, file));
  }
  shell(source, "git", "init", "--quiet");
  shell(source, "git", "add", ".");
  shell(
    source,
    "git",
    "-c",
    "user.name=test",
    "-c",
    "user.email=test@example.com",
    "commit",
    "--quiet",
    "--message=test",
  );
  const [, lines] = readFileSync(join(source, "README.md"), "utf8").match(/^```sh\n(.*?)^```/ms);
  const { stdout, stderr } = shell(source, "sh", "-ec", `${lines}pwd`);
  const app = stdout.trimEnd().split("\n").at(-1);
  provide("scratch", scratch);
  provide("repository", source);
  provide("readme", { app, stderr });
  provide(
    "tarball",
    join(
      app,
      readdirSync(app).find((name) => name.endsWith(".tgz")),
    ),
  );
  return () => rmSync(scratch, { recursive: true, force: true });
}
