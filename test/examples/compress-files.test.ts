import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { afterAll, describe, expect, it } from "vitest";
import { startTypeScript } from "../support/program.ts";

const folder = mkdtempSync(join(tmpdir(), "hornbeam é "));
afterAll(() => rmSync(folder, { recursive: true }));

const compress = (path) => startTypeScript("examples/compress-files/main.ts", [path]).result;

describe.skipIf(process.platform !== "linux")("the compress-files example", () => {
  it("covers every file, and reports those it cannot read without stopping", async () => {
    mkdirSync(join(folder, "deep/empty"), { recursive: true });
    writeFileSync(join(folder, "a.txt"), "hello");
    writeFileSync(Buffer.concat([Buffer.from(join(folder, "deep/")), Buffer.from([0xff])]), "");
    symlinkSync("missing", join(folder, "dangling\nlink"));
    // Even root cannot read this one.
    symlinkSync("/proc/self/mem", join(folder, "memory"));
    symlinkSync(folder, join(folder, "loop"));
    execFileSync("mkfifo", [join(folder, "pipe")]);

    const { code, stdout, stderr } = await compress(folder);
    expect(code).toBe(0);
    expect(stdout).toContain(
      `2 files, 5 bytes, ${gzipSync("hello").length} compressed. Both runs gave the same answers.`,
    );
    expect(stdout).toMatch(/Speed-up: \d+\.\d\d×/);
    expect(stderr).toMatch(/^Unreadable \(ENOENT\): ".*dangling\\nlink"\nUnreadable \(\w+\): ".*memory"\n$/);
  });

  it("says so when it is not given a folder", async () => {
    expect(await compress(join(folder, "missing"))).toMatchObject({
      code: 1,
      stderr: expect.stringContaining("is not a folder"),
    });
  });
});
