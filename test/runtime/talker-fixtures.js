import { defineServer, defineTask, Server } from "hornbeam";

const Quiet = defineServer(import.meta.url, "Quiet", { init() {} });

export const startsServers = defineTask(import.meta.url, "startsServers", (count) =>
  Promise.all(Array.from({ length: count }, () => Server.start(Quiet))),
);
