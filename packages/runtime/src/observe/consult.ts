/** Puts a question to each running thread. The code that answers is in a module that only an observer loads. */
import { ensureRunning } from "../system/lifecycle.ts";
import { role } from "../threads/role.ts";

export interface Question {
  /** One of the library's own modules, and the function in it that answers. */
  url: string;
  name: string;
  arg: unknown;
  /** Milliseconds to wait for each thread. */
  patience: number;
  asksDedicated: boolean;
}

export interface Testimony<T> {
  thread: number;
  /** Undefined if the thread is held. */
  answer: T | undefined;
}

export function consult<T>(question: Question): Promise<Testimony<T>[]> {
  ensureRunning();
  return role.control.consult(question) as Promise<Testimony<T>[]>;
}

export async function answerHere({ url, name, arg }: Question): Promise<unknown> {
  return (await import(url))[name](arg);
}
