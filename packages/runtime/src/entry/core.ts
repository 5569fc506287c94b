/** The build makes this file, with all that it imports, into core.js. The other entry files take what they need from it. */

export { slotOf } from "../memory/thread-table.ts";
export { DedicatedGuest } from "../threads/dedicated-guest.ts";
export { Guest } from "../threads/guest.ts";
export { TaskGuest } from "../threads/task-guest.ts";
export { entries, shareRuntimeWithRequire } from "./one-runtime.ts";
