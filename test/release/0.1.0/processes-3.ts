import { type Exit, main, spawn } from "hornbeam";

main<Exit>(async (self) => {
  self.trapExit = true;
  spawn((child) => child.exit({ shutdown: "done" }), undefined, { link: self });
  console.log((await self.receive()).reason);
});
