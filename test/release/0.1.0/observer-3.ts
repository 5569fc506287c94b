import { defineServer, main, send, spawn } from "hornbeam";
import { formatTree, listProcesses, supervisionTree } from "hornbeam/observer";
import { child, Supervisor } from "hornbeam/supervisor";

const Cache = defineServer(import.meta.url, "Cache", { init: () => ({}) });

main(async (self) => {
  const caches = [
    child(Cache, undefined, { placement: 0 }),
    child(Cache, undefined, { id: "spare", enabled: false }),
  ];
  await Supervisor.start([Supervisor.child(caches, { id: "caches" })], { name: "top", link: self });
  console.log(formatTree(await supervisionTree()));

  const deaf = spawn((self) => self.sleep(Infinity), undefined, { name: "deaf" });
  for (let n = 0; n < 3; n++) send(deaf, n);
  const { processes } = await listProcesses({ sort: "mailbox", limit: 1 });
  console.log(processes[0].names, processes[0].mailbox);
});
