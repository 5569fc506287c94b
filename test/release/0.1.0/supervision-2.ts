import { main } from "hornbeam";
import { child, DynamicSupervisor, PartitionSupervisor, Supervisor } from "hornbeam/supervisor";

main(async (self) => {
  const rooms = PartitionSupervisor.child(() => DynamicSupervisor.child({}), {
    name: "rooms",
    partitions: 4,
  });
  await Supervisor.start([rooms], { link: self });

  const supervisor = PartitionSupervisor.route("rooms", "lobby");
  await DynamicSupervisor.startChild(
    supervisor,
    child((room) => room.receive(), undefined),
  );
  console.log((await DynamicSupervisor.whichChildren(supervisor))[0].status);
});
