import { call, defineServer, IGNORE } from "hornbeam";

const never = () => new Promise(() => {});

/** A server that reports its `init` and `terminate` to the journal, which also says how each init is to go. */
export const Worker = defineServer(import.meta.url, "Worker", {
  async init(spec, self) {
    self.trapExit = spec.trapExit ?? true;
    const outcome = await call("journal", "init", spec, { timeout: Infinity });
    if (outcome === "fail") self.stop("init_failed");
    return outcome === "ignore" ? IGNORE : spec;
  },
  calls: { spec: (spec) => spec },
  casts: {
    stop: (_spec, reason, self) => self.stop(reason),
    throw(_spec, value) {
      throw value;
    },
  },
  async terminate({ id, hangs }, reason) {
    await call("journal", "terminate", { id, reason }, { timeout: Infinity });
    if (hangs && reason === "shutdown") await never();
  },
});
