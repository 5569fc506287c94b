import { execFileSync } from "node:child_process";
import { cpSync, existsSync, mkdtempSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { ROOT } from "../support/program.ts";

/** Without npm's variables, which would point a nested npm back at this checkout. */
const env = Object.fromEntries(
  Object.entries(process.env).filter(([key]) => !/^npm_(package|lifecycle|config_local)/.test(key)),
);
// The same packages are installed several times over; asking the registry once is enough.
env.npm_config_prefer_offline = "true";

export function shell(cwd, command, ...args) {
  return execFileSync(command, args, { cwd, env, encoding: "utf8", stdio: "pipe" });
}

/** Makes a repository of the working tree as it stands, with nothing installed or built, and packs that. */
export function setup({ provide }) {
  const scratch = mkdtempSync(join(tmpdir(), "hornbeam-"));
  const source = join(scratch, "source");
  for (const file of shell(ROOT, "git", "ls-files", "-z", "--cached", "--others", "--exclude-standard").split(
    "\0",
  )) {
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
  shell(source, "npm", "pack", "--pack-destination", scratch);
  provide("repository", source);
  provide(
    "tarball",
    join(
      scratch,
      readdirSync(scratch).find((name) => name.endsWith(".tgz")),
    ),
  );
  return () => rmSync(scratch, { recursive: true, force: true });
}
