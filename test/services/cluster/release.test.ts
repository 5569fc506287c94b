import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { ROOT, startTypeScript } from "../../support/program.ts";
import { nats } from "../servers.ts";

const folder = join(ROOT, "test/release");
const programs = readdirSync(folder, { recursive: true }).filter((file) => /with-nats.*\.ts$/.test(file));

it.each(programs)("a program written against a release still prints the same: %s", async (name) => {
  const { url } = await nats();
  expect(await startTypeScript(join(folder, name), [], { env: { NATS_URL: url } }).result).toMatchObject({
    code: 0,
    stdout: readFileSync(join(folder, name.replace(/ts$/, "txt")), "utf8"),
  });
});
