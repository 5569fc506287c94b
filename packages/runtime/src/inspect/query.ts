/** Puts a question to each running thread. The code that answers is in a module that only an observer loads. */

export interface Query {
  /** One of the library's own modules, and the function in it that answers. */
  url: string;
  name: string;
  arg: unknown;
  /** Milliseconds to wait for each thread. */
  timeout: number;
  asksDedicated: boolean;
}

export interface ThreadReply<T> {
  thread: number;
  /** How many processes it has. */
  processes: number;
  /** For a task thread, its `id` in `stats`. */
  taskThread: number | undefined;
  /** Undefined if the thread is blocked. */
  answer: T | undefined;
}

export async function answerHere({ url, name, arg }: Query): Promise<unknown> {
  return (await import(url))[name](arg);
}
