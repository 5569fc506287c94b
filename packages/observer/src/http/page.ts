import { createHash } from "node:crypto";
import { readFile } from "node:fs/promises";

export interface Page {
  html: string;
  /** Lets the page run its own script and style and ask this server, and nothing else. */
  policy: string;
}

/** One document with everything in it, so that one token opens it and it works under any path of a proxy. */
export async function loadPage(): Promise<Page> {
  // A browser hashes the text with its line ends normalised.
  const read = async (file: URL) => (await readFile(file, "utf8")).replaceAll("\r\n", "\n");
  // Each URL is written out, so that tools that pick the files to deploy can see it.
  const [script, style] = await Promise.all([
    read(new URL("./page.js", import.meta.url)),
    read(new URL("./page.css", import.meta.url)),
  ]);
  const source = (text: string) => `'sha256-${createHash("sha256").update(text).digest("base64")}'`;
  return {
    policy:
      `default-src 'none'; script-src ${source(script)}; style-src ${source(style)}; connect-src 'self'; ` +
      "img-src data:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
    html: `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Hornbeam observer</title>
<link rel="icon" href="data:,">
<style>${style}</style>
<body>
<noscript>The observer needs JavaScript.</noscript>
<script type="module">${script}</script>
`,
  };
}
