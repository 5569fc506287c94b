import { expect, it } from "vitest";
import { startTypeScript } from "../support/program.ts";

it("the supervised service outlives its reporter's crash, and stops on a signal", async () => {
  const service = startTypeScript("examples/supervised-service.ts");
  await service.printed(/Ticket 5/);
  service.child.kill("SIGINT");
  const { code, stdout, stderr } = await service.result;
  expect(code).toBe(0);
  expect(stdout).toMatch(/^Credentials are fine\nTicket 1\nTicket 2\nTicket 3\nTicket 5\n/);
  expect(stdout).toMatch(/Store stopping after \d+ tickets/);
  expect(stderr).toMatch(/Process "Reporter" .* crashed: Error: Ticket 4 is unlucky/);
});
