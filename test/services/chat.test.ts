import { AxeBuilder } from "@axe-core/playwright";
import { expect, it, onTestFinished, vi } from "vitest";
import { useBrowser } from "../support/browser.ts";
import { get } from "../support/http.ts";
import { startTypeScript } from "../support/program.ts";
import { nats } from "./servers.ts";

const open = useBrowser();

const eventually = (read) => expect.poll(read, { timeout: 30_000 });

async function startChat(env = {}) {
  const chat = startTypeScript("examples/chat/main.ts", ["0", "0", "0"], {
    env: { NATS_URL: "", ...env },
    timeout: 110_000,
  });
  onTestFinished(() => void chat.child.kill("SIGKILL"));
  const [, url, probes] = await chat.printed(/(http:\S+), .* port (\d+)\n/);
  await vi.waitFor(async () => expect((await get(`http://127.0.0.1:${probes}/readyz`))[0]).toBe(200), 20_000);
  return { ...chat, url };
}

async function visit({ url }, name, room = "lobby") {
  const { page } = await open(`${url}?${new URLSearchParams({ name, room })}`);
  return {
    page,
    present: () => page.locator("#present").textContent(),
    status: () => page.getByRole("status").textContent(),
    lines: () => page.getByRole("listitem").allTextContents(),
    async say(text) {
      await page.getByLabel("Message", { exact: true }).fill(text);
      await page.getByRole("button", { name: "Send" }).click();
    },
  };
}

it("the chat shows lines and presence by room, keeps markup as text, limits the rate, and stops cleanly", async () => {
  const chat = await startChat();
  const markup = "<img src=x onerror=fail()>";
  const [ada, eve] = [await visit(chat, "ada"), await visit(chat, "eve", "elsewhere")];
  await ada.say(markup);
  const bob = await visit(chat, "<b>bob");
  await bob.say("hello");
  for (const { lines } of [ada, bob]) await eventually(lines).toEqual([`ada: ${markup}`, "<b>bob: hello"]);
  expect([await ada.present(), await eve.present(), await eve.lines()]).toEqual(["<b>bob, ada", "eve", []]);
  expect(
    (await new AxeBuilder({ page: ada.page }).withTags(["wcag2a", "wcag2aa"]).analyze()).violations,
  ).toEqual([]);
  await bob.page.close();
  await eventually(ada.present).toBe("ada");

  await eve.page.evaluate(() => {
    for (let n = 1; n <= 12; n++) {
      document.querySelector("input").value = n;
      document.querySelector("form").requestSubmit();
    }
  });
  await eventually(eve.status).toContain("Too many messages");
  await eventually(async () => (await eve.lines()).length).toBe(10);

  chat.child.kill("SIGTERM");
  await eventually(ada.status).toBe("Reconnecting…");
  expect(await chat.result).toMatchObject({
    code: 0,
    stderr: expect.not.stringMatching(/crashed|killed|Error/),
  });
});

it.each(["SIGTERM", "SIGKILL"])(
  "two nodes share a room, which moves when its node gets %s",
  async (signal) => {
    const env = { NATS_URL: (await nats()).url };
    const [first, second] = [await startChat(env), await startChat(env)];
    const ada = await visit(first, "ada");
    await ada.say("from the first");
    const bob = await visit(second, "bob");
    await bob.say("from the second");
    for (const { lines } of [ada, bob])
      await eventually(lines).toEqual(["ada: from the first", "bob: from the second"]);
    expect(await bob.present()).toBe("ada, bob");

    first.child.kill(signal);
    await first.result;
    await eventually(bob.present).toBe("bob");
    await bob.say("anyone?");
    await eventually(bob.lines).toEqual(["bob: anyone?"]);
  },
);
