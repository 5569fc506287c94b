/** The settling functions of the promise last made with `new Promise(capture)`. Take them at once. */
export const captured: { resolve(value: unknown): void; reject(error: unknown): void } = {
  resolve() {},
  reject() {},
};

/** One executor for every promise on a hot path, which saves a closure on each. */
export function capture(resolve: (value: never) => void, reject: (error: unknown) => void): void {
  captured.resolve = resolve as (value: unknown) => void;
  captured.reject = reject;
}
