import { useEffect, useRef, useState } from "preact/hooks";

const EVERY_MS = 1000;
const TIMEOUT_MS = 6000;

const token = new URLSearchParams(location.search).get("token");

export interface Polled<T> {
  /** The last answer, which stays while the connection is lost. */
  data?: T;
  answeredAt?: Date;
  problem?: string;
}

async function request<T>(path: string, signal: AbortSignal): Promise<T> {
  const response = await fetch(path, {
    headers: token === null ? {} : { authorization: `Bearer ${token}` },
    signal: AbortSignal.any([signal, AbortSignal.timeout(TIMEOUT_MS)]),
  });
  if (!response.ok) throw new RangeError(await response.text());
  return response.json();
}

function explain(error: unknown): string {
  if (error instanceof RangeError) return error.message.trim();
  return Object(error).name === "TimeoutError"
    ? "The program is not answering; its thread may be blocked."
    : "The program has ended, or cannot be reached.";
}

/** Asks once a second, and at once when `key` changes. A paused or hidden page does not ask, and so costs nothing. */
export function usePoll<T>(
  key: string,
  paused: boolean,
  pathFor: (last: T | undefined) => string,
  merge: (next: T, last: T | undefined) => T = (next) => next,
): Polled<T> {
  const [state, setState] = useState<Polled<T>>({});
  const last = useRef<{ key?: string; data?: T }>({});
  useEffect(() => {
    const controller = new AbortController();
    const { signal } = controller;
    let timer: ReturnType<typeof setTimeout> | undefined;
    async function poll(): Promise<void> {
      try {
        if (last.current.key !== key || !(paused || document.hidden)) {
          const data = merge(await request<T>(pathFor(last.current.data), signal), last.current.data);
          last.current = { key, data };
          setState({ data, answeredAt: new Date() });
        }
      } catch (error) {
        if (!signal.aborted) setState((old) => ({ ...old, problem: explain(error) }));
      }
      if (!signal.aborted) timer = setTimeout(poll, EVERY_MS);
    }
    poll();
    return () => {
      controller.abort();
      clearTimeout(timer);
    };
  }, [key, paused]);
  return state;
}
