import { createRequire } from "node:module";
import type { MessagePort } from "node:worker_threads";
import type { Endpoint, Remote } from "comlink";

type Listener = (event: { data: unknown }) => void;

// Loaded with `require`, since an import would have Node scan comlink for exports. It is not loaded lazily, because
// shutdown must work when no file can be opened.
const { expose, wrap } = createRequire(import.meta.url)("comlink") as typeof import("comlink");

/** Offers `api` to the thread at the other end of `port`, and returns what that thread offers. */
export function connectControl<Theirs>(port: MessagePort, api: object): Remote<Theirs> {
  const [requests, answers]: Listener[][] = [[], []];

  const endpoint = (listeners: Listener[]): Endpoint => ({
    postMessage: (message) => port.postMessage(message),
    addEventListener: (_type, listener) => listeners.push(listener as unknown as Listener),
    removeEventListener: () => {},
  });

  expose(api, endpoint(requests));
  port.on("message", (data) => {
    // Both directions share the port; only a request has a path.
    for (const listener of "path" in data ? requests : answers) listener({ data });
  });
  port.unref();
  return wrap<Theirs>(endpoint(answers));
}
