import { access, constants, statfs } from "node:fs/promises";
import { rules } from "../../../runtime/src/internal.ts";
import { verdict } from "../status.ts";
import type { CheckFn } from "../types.ts";
import { grade, type Levels, levelRules, percent, share } from "./levels.ts";
import { oneAtATime } from "./one-at-a-time.ts";

/** Grades the share in use of a file system's space, or of its inodes if that is higher; by default a warning at 0.8 and critical at 0.95. */
export function disk(path: string, levels: Levels = {}): CheckFn {
  rules.checkArgument("checks.disk", "path", path, rules.text);
  rules.checkOptions("checks.disk", levels, levelRules(share));
  const { warning = 0.8, critical = 0.95 } = levels;
  // On a mount that hangs, each call holds one of the four threads that do all the program's file I/O.
  const inTurn = oneAtATime();
  return async (self) => {
    const { blocks, bfree, bavail, bsize, files, ffree } = await inTurn(() => statfs(path), self?.signal);
    // As `df` counts it: the blocks kept for root are neither used nor available.
    const used = (blocks - bfree) / (blocks - bfree + bavail);
    // Some file systems have no limit on inodes, and report none.
    const inodes = files > 0 ? 1 - ffree / files : 0;
    const message =
      inodes > used
        ? `${percent(inodes)} of the disk's inodes are used`
        : `${percent(used)} of the disk is used`;
    return verdict(grade(Math.max(used, inodes), { warning, critical }), message, {
      used,
      freeBytes: bavail * bsize,
    });
  };
}

/** Passes if a file can be read. */
export function file(path: string): CheckFn {
  rules.checkArgument("checks.file", "path", path, rules.text);
  const inTurn = oneAtATime();
  // It is not opened: closing it again would release the locks that the program holds on it, such as SQLite's.
  return (self) => inTurn(() => access(path, constants.R_OK), self?.signal);
}
