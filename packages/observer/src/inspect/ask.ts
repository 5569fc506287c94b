import { queryThreads, type ThreadReply } from "../../../runtime/src/internal.ts";
import type * as queries from "./queries.ts";

type Queries = typeof queries;

/** The bundler emits queries.js beside this code. */
const url = new URL("./queries.js", import.meta.url).href;

/** Calls the function `name` of queries.ts on every running thread, and collects the replies. */
export function askThreads<K extends keyof Queries>(
  name: K,
  arg: Parameters<Queries[K]>[0],
  { timeout = 1000, asksDedicated = true }: { timeout?: number; asksDedicated?: boolean } = {},
): Promise<ThreadReply<Awaited<ReturnType<Queries[K]>>>[]> {
  return queryThreads({ url, name, arg, timeout, asksDedicated });
}
