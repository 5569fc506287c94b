import { type AddressOf, call, defineServer, main } from "hornbeam";
import { child, Supervisor } from "hornbeam/supervisor";

const Stack = defineServer(import.meta.url, "Stack", {
  init: (items: string[]) => ({ items }),
  calls: {
    pop(state) {
      if (state.items.length === 0) throw new Error("The stack is empty");
      return state.items.pop();
    },
  },
});
const STACK: AddressOf<typeof Stack> = "stack";

main(async () => {
  const supervisor = await Supervisor.start([child(Stack, ["hello"], { name: STACK })]);
  console.log(await call(STACK, "pop"));
  await call(STACK, "pop").catch((error) => console.log(error.cause.message));
  // A supervisor answers only once it has dealt with the exits that came before.
  await Supervisor.countChildren(supervisor);
  console.log(await call(STACK, "pop"));
  await Supervisor.stop(supervisor);
});
