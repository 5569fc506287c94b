import { queryThreads, type ThreadReply } from "../../../runtime/src/internal.ts";
import type * as answers from "./answers.ts";

type Answers = typeof answers;

/** The build puts it beside this code. */
const url = new URL("./answers.js", import.meta.url).href;

/** Has every running thread answer with the function `name` of answers.ts. */
export function askThreads<K extends keyof Answers>(
  name: K,
  arg: Parameters<Answers[K]>[0],
  { timeout = 1000, asksDedicated = true }: { timeout?: number; asksDedicated?: boolean } = {},
): Promise<ThreadReply<Awaited<ReturnType<Answers[K]>>>[]> {
  return queryThreads({ url, name, arg, timeout, asksDedicated });
}
