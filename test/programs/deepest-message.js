// Sends the deepest message that is allowed while the codec is still interpreted, which is when it needs most stack.
import { defineTask, main, send, Task } from "hornbeam";

const wrappers = {
  object: (inner) => ({ inner }),
  array: (inner) => [inner],
  instance: (inner) => ({ __proto__: null, inner }),
};
const mirrors = defineTask(import.meta.url, "mirrors", (value) => value);

function depthOf(value) {
  let depth = 0;
  for (let each = value; each !== null; each = Object.values(each)[0]) depth++;
  return depth;
}

main(async (self) => {
  let value = null;
  for (let level = 0; level < 2000; level++) value = wrappers[process.argv[2]](value);
  send(self.pid, value);
  console.log(depthOf(await self.receive()), depthOf(await Task.async(mirrors, value)));
});
