import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { temporaryFolder } from "../support/folder.ts";
import { startTypeScript } from "../support/program.ts";

const LEVELS = ["info", "info", "warn", "érror"];
/** Several chunks' worth, so that lines and characters are cut at their edges. */
const LINES = Array.from({ length: 20_000 }, (_, n) =>
  JSON.stringify({ level: LEVELS[n % 4], req: { id: n }, msg: "süß ".repeat(n % 20) }),
);
const CLEAN = `${LINES.join("\n")}\n`;
const COUNTS = '  10,000  "info"\n   5,000  "warn"\n   5,000  "érror"\n';

function countLog(bytes, ...args) {
  const path = join(temporaryFolder(), "app.log");
  writeFileSync(path, bytes);
  return startTypeScript("examples/count-log/main.ts", [path, ...args]).result;
}

describe("the count-log example", () => {
  it.each([
    ["a clean file", gzipSync(CLEAN)],
    ["a BOM, CRLF, blank lines and no last newline", gzipSync(`\ufeff${LINES.join("\r\n \r\n\n")}`)],
    ["two gzip members", Buffer.concat([gzipSync(CLEAN.slice(0, 1001)), gzipSync(CLEAN.slice(1001))])],
    ["UTF-16, not compressed", Buffer.from(`\ufeff${CLEAN}`, "utf16le")],
  ])("gives the right counts for %s", async (_, bytes) => {
    const { code, stdout, stderr } = await countLog(bytes);
    expect([code, stderr]).toEqual([0, ""]);
    expect(stdout).toContain(`20,000 records, 0 bad lines. By "level":\n${COUNTS}`);
    expect(stdout).toMatch(/Speed-up: \d+\.\d\d×/);
  });

  it("reports each bad line with its number, and goes on", async () => {
    const parts = [
      `\n{oops\x1b[2J\n${CLEAN}`,
      `"${"x".repeat(17 * 2 ** 20)}"\n[]\n`,
      Buffer.from('{"level":"é"}\n', "latin1"),
      "{",
    ];
    const { code, stdout, stderr } = await countLog(
      gzipSync(Buffer.concat(parts.map((part) => Buffer.from(part)))),
    );
    expect(stdout).toContain(`20,000 records, 5 bad lines. By "level":\n${COUNTS}`);
    expect(stderr).toMatch(
      /^Line 2: .*JSON.*\nLine 20003: it is over 16 MiB\nLine 20004: it is not an object\nLine 20005: it is not UTF-8\nLine 20006: .*JSON.*\n$/,
    );
    expect([code, stderr.includes("\x1b")]).toEqual([0, false]);
  });

  it("counts by a nested field, and bounds how many values it keeps", async () => {
    const { stdout } = await countLog(gzipSync(CLEAN), "req.id");
    expect(stdout).toContain('By "req.id":\n  10,000  (others)\n       1  0\n');
    expect(stdout).toContain("and 9,981 more");
  });

  it("counts what it can of a file that was cut short, and fails", async () => {
    const whole = gzipSync(CLEAN);
    const { code, stdout, stderr } = await countLog(whole.subarray(0, whole.length / 2));
    const [, lines] = /^Only the first (\d+) lines of .* could be read: unexpected end of file\n$/.exec(
      stderr,
    );
    expect([code, stdout.split(" ")[0]]).toEqual([1, Number(lines).toLocaleString("en")]);
    expect(Number(lines)).toBeGreaterThan(5000);
  });

  it("counts nothing in an empty file", async () => {
    expect(await countLog("")).toMatchObject({
      code: 0,
      stdout: expect.stringContaining("0 records, 0 bad lines"),
    });
  });
});
