/**
 * Values that every thread holds a clone of, each under the pid of the process that shared it. This is how
 * a block of shared memory reaches all threads, so that they can then use it without any message.
 */
export const sharedObjects: Map<string, unknown> = new Map();

/** Undefined removes it. */
export function setSharedObject(pid: string, value: unknown): void {
  if (value === undefined) sharedObjects.delete(pid);
  else sharedObjects.set(pid, value);
}
