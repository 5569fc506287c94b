import { defineTask, type HornbeamError, main } from "hornbeam";
import { Pool } from "hornbeam/supervisor";

const slowSquare = defineTask(import.meta.url, "slowSquare", async (n: number, self) => {
  await self.sleep(50);
  return n * n;
});

main(async (self) => {
  await Pool.start({ name: "squares", limit: 2, queue: 1, link: self });
  const answer = (n: number) =>
    Pool.run("squares", slowSquare, n).catch((error: HornbeamError) => error.code);
  console.log(await Promise.all([1, 2, 3, 4].map(answer)));
});
