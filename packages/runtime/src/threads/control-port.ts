import { createRequire } from "node:module";
import type { MessagePort } from "node:worker_threads";
import type { Endpoint, Remote } from "comlink";

type Listener = (event: { data: unknown }) => void;

let comlink: typeof import("comlink") | undefined;

/** Offers `api` to the thread at the other end of `port`, and returns what that thread offers. */
export function connectControl<Theirs>(port: MessagePort, api: object): Remote<Theirs> {
  // Loaded now and not with the first request, because shutdown must work when no file can be opened. An import would
  // have Node scan it for exports, and would hold up the start of the first thread.
  comlink ??= createRequire(import.meta.url)("comlink") as typeof import("comlink");
  const [requests, answers]: Listener[][] = [[], []];

  const endpoint = (listeners: Listener[]): Endpoint => ({
    postMessage: (message) => port.postMessage(message),
    addEventListener: (_type, listener) => listeners.push(listener as unknown as Listener),
    removeEventListener: () => {},
  });

  comlink.expose(api, endpoint(requests));
  port.on("message", (data) => {
    // Both directions share the port; only a request has a path.
    for (const listener of "path" in data ? requests : answers) listener({ data });
  });
  port.unref();
  return comlink.wrap<Theirs>(endpoint(answers));
}
