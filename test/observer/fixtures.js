import { defineServer, defineTask } from "hornbeam";
import { listProcesses } from "hornbeam/observer";
import { child, Supervisor } from "hornbeam/supervisor";

const url = import.meta.url;

export const Vault = defineServer(url, "Vault", {
  init: (secret) => ({ secret }),
  calls: { ping: () => "pong" },
  casts: {
    fail({ secret }, message) {
      throw Object.assign(new Error(message, { cause: new RangeError("the root cause") }), { secret });
    },
  },
  info() {},
});

export const lists = defineTask(url, "lists", (options) => listProcesses(options));

export const startsTree = defineTask(url, "startsTree", (name) =>
  Supervisor.start([child(Vault, "")], { name }),
);
