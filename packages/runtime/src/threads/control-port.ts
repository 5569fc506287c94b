import type { MessagePort } from "node:worker_threads";
import { type Endpoint, expose, type Remote, wrap } from "comlink";

/** Offers `api` to the thread at the other end of `port`, and returns what that thread offers. */
export function connectControl<Theirs>(port: MessagePort, api: object): Remote<Theirs> {
  // Both directions share the port, so requests (which have a path) are kept apart from answers.
  const endpoint = (requests: boolean): Endpoint => ({
    postMessage: (message) => port.postMessage(message),
    addEventListener: (_type, listener) => {
      port.on("message", (data) => {
        if ("path" in data === requests) (listener as (event: { data: unknown }) => void)({ data });
      });
      port.unref();
    },
    removeEventListener: () => {},
  });
  expose(api, endpoint(true));
  return wrap<Theirs>(endpoint(false));
}
