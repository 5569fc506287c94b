import { observerChild } from "hornbeam/observer";
import { runApplication } from "hornbeam/supervisor";

async function onListening(url: string) {
  console.log((await fetch(url)).status); // Print url instead, and stop the program with Ctrl-C.
  process.kill(process.pid, "SIGINT");
}

await runApplication([observerChild({ onListening })]);
