import { createRequire } from "node:module";
import type { MessagePort } from "node:worker_threads";
import type { Endpoint, Remote } from "comlink";

type Listener = (event: { data: unknown }) => void;

/**
 * Offers `api` to the thread at the other end of `port`, and returns the way to what that thread offers.
 * Comlink is loaded at the first request in either direction, which most threads only see at shutdown.
 */
export function connectControl<Theirs>(port: MessagePort, api: object): () => Remote<Theirs> {
  const [requests, answers]: Listener[][] = [[], []];
  let theirs: Remote<Theirs> | undefined;

  const endpoint = (listeners: Listener[]): Endpoint => ({
    postMessage: (message) => port.postMessage(message),
    addEventListener: (_type, listener) => listeners.push(listener as unknown as Listener),
    removeEventListener: () => {},
  });

  function connect(): Remote<Theirs> {
    if (theirs !== undefined) return theirs;
    const { expose, wrap } = createRequire(import.meta.url)("comlink") as typeof import("comlink");
    expose(api, endpoint(requests));
    theirs = wrap<Theirs>(endpoint(answers));
    return theirs;
  }

  port.on("message", (data) => {
    connect();
    // Both directions share the port; only a request has a path.
    for (const listener of "path" in data ? requests : answers) listener({ data });
  });
  port.unref();
  return connect;
}
