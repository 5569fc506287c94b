// Piscina loads its task with `require`, and tsx would answer that with a CommonJS copy of the runtime.
module.exports = async (boot: never): Promise<void> => (await import("./lease.ts")).lease(boot);
