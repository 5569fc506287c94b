/** Where the running code really is. A bundler changes that, but may leave `import.meta.url` as it was. */

import { isAbsolute } from "node:path";
import { fileURLToPath } from "node:url";

export interface CallSite {
  /** A path, or for Node's own code a name that starts with "node:". */
  file: string;
  /** Where the function that made the call begins, as "line:column". */
  start: string;
}

/** The calls that led here, innermost first, except those in no file. Empty where `Error` is frozen. */
export function callSites(): CallSite[] {
  const { prepareStackTrace, stackTraceLimit } = Error;
  let frames: unknown;
  try {
    Reflect.set(Error, "prepareStackTrace", (_: Error, sites: unknown) => sites);
    Reflect.set(Error, "stackTraceLimit", Infinity);
    frames = new Error().stack;
  } finally {
    Reflect.set(Error, "prepareStackTrace", prepareStackTrace);
    Reflect.set(Error, "stackTraceLimit", stackTraceLimit);
  }
  if (!Array.isArray(frames)) return [];
  return (frames as NodeJS.CallSite[]).flatMap((frame) => {
    const name = frame.getFileName() ?? "";
    const file = name.startsWith("file:///") ? fileURLToPath(name) : name;
    if (frame.isAsync() || !(isAbsolute(file) || file.startsWith("node:"))) return [];
    return { file, start: `${frame.getEnclosingLineNumber()}:${frame.getEnclosingColumnNumber()}` };
  });
}
