import { failure, type HornbeamError } from "../errors/hornbeam-error.ts";

/** Thrown inside the encoder. Each container adds its step as the stack unwinds, so success pays nothing. */
export class Refusal {
  readonly #code: "not_copyable" | "system_limit";
  readonly #problem: string;
  #path = "";

  private constructor(code: "not_copyable" | "system_limit", problem: string) {
    this.#code = code;
    this.#problem = problem;
  }

  static uncopyable(what: string): Refusal {
    const fix = what === "a function" ? "Send data, or a definition made with defineTask" : "Send plain data";
    return new Refusal("not_copyable", `is ${what}, which cannot be copied. ${fix}.`);
  }

  static unmarked(moveOnly: object): Refusal {
    const what = moveOnly.constructor?.name || "built-in object";
    const fix = "To move it, list it in transfer(value, list). It can be moved only once, to one receiver";
    return new Refusal("not_copyable", `is a ${what}, which cannot be copied. ${fix}.`);
  }

  static generator(): Refusal {
    const fix = "To get the values of a task that is a generator, use Task.iterate(work, input)";
    return new Refusal("not_copyable", `is a generator, which cannot be copied. ${fix}.`);
  }

  static bound(what: string): Refusal {
    return new Refusal("not_copyable", `is ${what}, which cannot go to another node. Send plain data.`);
  }

  static overLimit(problem: string): Refusal {
    return new Refusal("system_limit", problem);
  }

  /** Passes on whatever was caught, noting the step that led to it. */
  static via(caught: unknown, step: string): unknown {
    if (caught instanceof Refusal && caught.#code === "not_copyable") caught.#path = step + caught.#path;
    return caught;
  }

  static viaKey(caught: unknown, key: string): unknown {
    if (/^[A-Za-z_$][\w$]*$/.test(key)) return Refusal.via(caught, `.${key}`);
    return Refusal.via(caught, `[${/^\d+$/.test(key) ? key : JSON.stringify(key)}]`);
  }

  toError(root: string): HornbeamError {
    return failure(this.#code, `${root}${this.#path} ${this.#problem}`);
  }
}
