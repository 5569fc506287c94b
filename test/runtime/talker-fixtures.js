import { defineServer, defineTask, Server } from "hornbeam";

export const Quiet = defineServer(import.meta.url, "Quiet", { init: () => ({ isQuiet: true }) });

export const startsServers = defineTask(import.meta.url, "startsServers", (count) =>
  Promise.all(Array.from({ length: count }, () => Server.start(Quiet))),
);
