// Fetches many URLs, four at a time, trying each up to three times.
// Run it with: npx tsx examples/fetch-urls.ts URL…
import { asyncStream, main, type Self } from "hornbeam";

// A plain function: waiting on I/O needs no other thread.
async function download(url: string, self: Self): Promise<number> {
  // The signal aborts the request if the task times out or the stream ends.
  const response = await fetch(url, { signal: self.signal });
  const { byteLength } = await response.arrayBuffer();
  if (!response.ok) throw new Error(`HTTP ${response.status}`);
  return byteLength;
}

await main(async () => {
  const urls = process.argv.slice(2);
  if (urls.length === 0) return console.error("Usage: fetch-urls.ts URL…");
  const stream = asyncStream(urls, download, {
    maxConcurrency: 4,
    timeout: 10_000,
    retry: { attempts: 3, backoff: { min: 50, max: 1000, jitter: true } },
  });
  for await (const outcome of stream) {
    console.log(
      `${urls[outcome.index]}: ${outcome.ok ? `${outcome.value} bytes` : `failed, ${outcome.reason}`}`,
    );
  }
});
