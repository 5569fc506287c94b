// On each message, asks an observer what its page asks each second, from an OS process of its own as a browser would.
const [url, pid] = process.argv.slice(2);
let since = 0;

const get = async (path) => (await fetch(new URL(path, url))).json();

process.on("disconnect", () => process.exit());
process.on("message", async () => {
  const [{ samples }, { matched }] = await Promise.all([
    get(`overview?since=${since}`),
    get("processes?sort=activity"),
    get(`process?pid=${encodeURIComponent(pid)}`),
  ]);
  since = samples.at(-1)?.time ?? since;
  process.send(matched);
});
