// Calls an outside API behind a timeout, and tells a result, a crash and a timeout apart.
// Run it with: npx tsx examples/outside-api.ts URL…
import { main, type Self, Task } from "hornbeam";

async function fetchJson(url: string, self: Self): Promise<unknown> {
  const response = await fetch(url, { signal: self.signal });
  return response.json();
}

await main(async () => {
  const urls = process.argv.slice(2);
  if (urls.length === 0) return console.error("Usage: outside-api.ts URL…");
  for (const url of urls) {
    const outcome = await Task.attempt(fetchJson, url, { timeout: 2000 });
    if (outcome.ok) console.log(`Result: ${JSON.stringify(outcome.value)}`);
    else if (outcome.kind === "timeout") console.log("Timed out, and the request was aborted");
    else console.log(`Crashed: ${JSON.stringify(String(outcome.reason))}`);
  }
});
