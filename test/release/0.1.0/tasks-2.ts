import { exited, main } from "hornbeam";
import { Periodic, periodic, Supervisor } from "hornbeam/supervisor";

main(async (self) => {
  let left = 3;
  const countdown = () => (left > 0 ? console.log(left--) : Periodic.stop());
  await Supervisor.start([periodic(countdown, undefined, { every: 10, name: "countdown" })], { link: self });
  await exited("countdown");
});
