import { defineTask } from "hornbeam";
import { child, PartitionSupervisor, Supervisor } from "hornbeam/supervisor";
import { idle } from "../runtime/fixtures.js";

/** Adds a subtree to a supervisor elsewhere, and starts one of its own. */
export const manages = defineTask(import.meta.url, "manages", async (supervisor) => {
  const subtree = Supervisor.child([child(idle, undefined, { name: "sent", placement: 0 })], {});
  return [await Supervisor.startChild(supervisor, subtree), await Supervisor.start([])];
});

export const routes = defineTask(import.meta.url, "routes", (key) => PartitionSupervisor.route("parts", key));
