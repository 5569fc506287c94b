import { access, constants, statfs } from "node:fs/promises";
import { totalmem } from "node:os";
import { getHeapStatistics } from "node:v8";
import { rules } from "../../../runtime/src/internal.ts";
import { verdict, worst } from "../status.ts";
import type { CheckFn } from "../types.ts";
import { grade, type Levels, levelRules, percent, share } from "./levels.ts";

/** Grades the share of a file system that is in use; by default a warning at 0.8 and critical at 0.95. */
export function disk(path: string, levels: Levels = {}): CheckFn {
  rules.checkArgument("checks.disk", "path", path, rules.text);
  rules.checkOptions("checks.disk", levels, levelRules(share));
  const { warning = 0.8, critical = 0.95 } = levels;
  return async () => {
    const { blocks, bfree, bavail, bsize } = await statfs(path);
    // As `df` counts it: the blocks kept for root are neither used nor available.
    const used = (blocks - bfree) / (blocks - bfree + bavail);
    return verdict(grade(used, { warning, critical }), `${percent(used)} of the disk is used`, {
      used,
      freeBytes: bavail * bsize,
    });
  };
}

/**
 * Grades the program's resident memory as a share of `maxRss` (the container's limit, or the machine's memory), and this
 * thread's heap as a share of its limit; by default a warning at 0.8 and critical at 0.95.
 */
export function memory(options: Levels & { maxRss?: number } = {}): CheckFn {
  rules.checkOptions("checks.memory", options, { ...levelRules(share), maxRss: rules.integer(1) });
  const { warning = 0.8, critical = 0.95 } = options;
  return () => {
    const { maxRss = Math.min(process.constrainedMemory() || Infinity, totalmem()) } = options;
    const heap = getHeapStatistics();
    const data = {
      rss: process.memoryUsage.rss() / maxRss,
      heap: heap.used_heap_size / heap.heap_size_limit,
    };
    const status = worst(grade(data.rss, { warning, critical }), grade(data.heap, { warning, critical }));
    return verdict(
      status,
      `${percent(data.rss)} of memory and ${percent(data.heap)} of the heap are used`,
      data,
    );
  };
}

/** Passes if a file can be read. */
export function file(path: string): CheckFn {
  rules.checkArgument("checks.file", "path", path, rules.text);
  return () => access(path, constants.R_OK);
}
