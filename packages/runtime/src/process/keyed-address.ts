/**
 * The address of a keyed server: its definition's name and its key, each after a NUL. It is a string, so that it can be
 * sent and compared, and it holds no URL, so that it means the same on every node.
 */

import { describe, failure } from "../errors/hornbeam-error.ts";

const SEPARATOR = "\0";

export function keyedPrefix(name: string): string {
  return SEPARATOR + name + SEPARATOR;
}

export function isKeyedAddress(address: string): boolean {
  return address.charCodeAt(0) === 0;
}

export function splitKeyedAddress(address: string): [name: string, key: string] {
  const end = address.indexOf(SEPARATOR, 1);
  return [address.slice(1, end), address.slice(end + 1)];
}

/** Any address, for an error message. */
export function describeAddress(address: string): string {
  if (!isKeyedAddress(address)) return describe(address);
  const [name, key] = splitKeyedAddress(address);
  return `keyed(${name}, ${describe(key)})`;
}

/** To append to the error for a keyed address that no supervisor answers for. */
export function keyedHint(address: string): string {
  return `. Start a KeyedSupervisor for ${describe(splitKeyedAddress(address)[0])} on this node first`;
}

/** For what needs one process, whereas a key has one after another. */
export function refuseKeyedAddress(caller: string, address: string): void {
  if (!isKeyedAddress(address)) return;
  const fix = "Give the server a call that returns self.pid, and use that.";
  throw failure(
    "invalid_option",
    `${caller}: ${describeAddress(address)} names a key and not a process. ${fix}`,
  );
}
