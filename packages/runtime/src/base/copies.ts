/**
 * The copies of Hornbeam that this thread has loaded, as when a library and the program each resolve their own.
 *
 * 1. Copies of one build share the runtime of the first to load, so they work together.
 * 2. Other builds cannot read each other's memory. Each keeps its own runtime, and they warn of it.
 * 3. Every version reads this list, so the fields of `Copy` must stay.
 */

export interface Copy {
  /** A hash of the runtime's code. Installs from git differ in that, but not in their version. */
  readonly build: string;
  readonly folder: string;
  /** What each of the runtime's entry files exports, by the file's name. */
  readonly entries: Readonly<Record<string, object>>;
  /** Whether an address is a pid of this copy's running runtime. */
  owns(address: string): boolean;
}

const LIST = Symbol.for("hornbeam.copies");
if (!(LIST in globalThis)) Object.defineProperty(globalThis, LIST, { value: [] });
const copies: Copy[] = Reflect.get(globalThis, LIST);
let own: Copy | undefined;

/** Lists this copy, unless its build is there already. Gives the copy whose runtime it must use. */
export function joinCopies(copy: Copy): Copy {
  own = copies.find(({ build }) => build === copy.build) ?? copy;
  if (own === copy) copies.push(copy);
  return own;
}

export function isOfAnotherCopy(address: string): boolean {
  return copies.length > 1 && copies.some((copy) => copy !== own && copy.owns(address));
}

export const KEEP_ONE_COPY: string =
  'Install only one: "npm ls hornbeam" shows what needs each, and "npm dedupe" or an "overrides" entry joins them. ' +
  "A library should list hornbeam as a peer dependency.";

/** Says where the copies are and what to do. Undefined while there is only one build. */
export function describeCopies(): string | undefined {
  if (copies.length < 2) return undefined;
  const count = copies.length === 2 ? "Two" : copies.length;
  return (
    `${count} different copies of Hornbeam are loaded, from ${copies.map(({ folder }) => folder).join(" and ")}. ` +
    `Neither knows the other's definitions, processes or names. ${KEEP_ONE_COPY}`
  );
}
