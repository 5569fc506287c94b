import { AsyncLocalStorage } from "node:async_hooks";
import { call, defineContext, defineProcess, defineServer, defineTask, send, Task } from "hornbeam";

const url = import.meta.url;

/** An application's own store, which each thread has a copy of. */
export const local = new AsyncLocalStorage();
export const request = defineContext("request");

export const entersLocal = defineTask(url, "entersLocal", (value, self) => {
  local.enterWith(value);
  self.onExit(() => local.enterWith(value));
});
export const readsLocal = defineTask(url, "readsLocal", () => local.getStore());

export const readsRequest = defineTask(url, "readsRequest", async (_, self) => {
  await self.yield();
  return request.getStore();
});

export const countsInRequest = defineTask(url, "countsInRequest", () => ++request.getStore().count);

export const asksAnother = defineTask(url, "asksAnother", (placement) =>
  Task.async(readsRequest, undefined, { placement }),
);

export const reportsRequest = defineProcess(url, "reportsRequest", (_self, to) =>
  send(to, [request.getStore(), local.getStore()]),
);

export const remembers = defineServer(url, "remembers", {
  async init(tell, self) {
    await self.yield();

    self.trapExit = true;
    return { tell, atInit: request.getStore() };
  },
  calls: {
    atInit: (state) => state.atInit,
    now: () => request.getStore(),
    async later(_state, _arg, self) {
      await self.yield();
      return request.getStore();
    },
    swapLocal(_state, value) {
      const before = local.getStore();
      local.enterWith(value);
      return before;
    },
    forward: (_state, to) => call(to, "now"),
  },
  casts: { tell: (state) => send(state.tell, ["cast", request.getStore()]) },
  info: (state) => send(state.tell, ["info", request.getStore()]),
  terminate: (state) => state.tell && send(state.tell, ["terminate", request.getStore()]),
});
