import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "./program.ts";

export function pages() {
  const docs = readdirSync(join(ROOT, "docs")).filter((name) => name.endsWith(".md"));
  return ["README.md", ...docs.map((name) => `docs/${name}`)];
}

/** Every TypeScript block of the docs. A `text` block straight after one is what it prints. */
export function snippets() {
  return pages().flatMap((page) => {
    const blocks = readFileSync(join(ROOT, page), "utf8").matchAll(
      /^```ts\n(.*?)^```\n(?:\n```text\n(.*?)^```)?/gms,
    );
    return [...blocks].map(([, code, output = ""], index) => ({ page, number: index + 1, code, output }));
  });
}
