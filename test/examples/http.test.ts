import { describe, expect, it, onTestFinished } from "vitest";
import { serve } from "../support/http.ts";
import { startTypeScript } from "../support/program.ts";
import { channel } from "../support/runtime.ts";

function startExample(name, ...args) {
  const example = startTypeScript(`examples/${name}.ts`, args);
  onTestFinished(() => void example.child.kill("SIGKILL"));
  return example;
}

describe("the example", () => {
  it("fetch-urls retries, keeps to four at a time, and reports what still fails", async () => {
    const tries = new Map();
    let held = [];
    let [open, most] = [0, 0];
    const base = await serve(({ url }, response) => {
      tries.set(url, (tries.get(url) ?? 0) + 1);
      most = Math.max(most, ++open);
      const answer = () => {
        open--;
        response
          .writeHead(url === "/broken" || (url === "/flaky" && tries.get(url) < 3) ? 500 : 200)
          .end("hello");
      };
      // Nothing is answered until four are open at once.
      if (held === undefined) answer();
      else if (held.push(answer) === 4) {
        for (const release of held) release();
        held = undefined;
      }
    });
    const paths = ["/flaky", "/broken", ...Array.from({ length: 10 }, (_, n) => `/${n}`)];
    const { code, stdout } = await startExample("fetch-urls", ...paths.map((path) => base + path)).result;
    const lines = paths.map(
      (path) => `${base}${path}: ${path === "/broken" ? "failed, Error: HTTP 500" : "5 bytes"}\n`,
    );
    expect([code, stdout, most, tries.get("/flaky"), tries.get("/broken")]).toEqual([
      0,
      lines.join(""),
      4,
      3,
      3,
    ]);
  });

  it("outside-api tells a result, a crash and a timeout apart", async () => {
    const aborted = channel();
    const base = await serve(({ url }, response) => {
      if (url === "/slow") response.on("close", aborted.put);
      else response.end(url === "/good" ? '{"rate":1.5}' : "<html>");
    });
    const { code, stdout, stderr } = await startExample(
      "outside-api",
      `${base}/good`,
      `${base}/bad`,
      `${base}/slow`,
    ).result;
    expect([code, stderr]).toEqual([0, ""]);
    expect(stdout).toMatch(/^Result: {"rate":1.5}\nCrashed: "SyntaxError.*\nTimed out/);
    await aborted.next();
  });

  it("poll-list follows a changing list, and goes on polling while the list hangs", async () => {
    let list = ["a", "b"];
    let polls = 0;
    const hung = channel();
    const base = await serve(({ url }, response) => {
      if (url !== "/items") response.end(String(++polls));
      else if (list === undefined) hung.put(response);
      else response.end(JSON.stringify(list));
    });
    const example = startExample("poll-list", base);
    await example.printed(/"b" is \d/);
    list = undefined;
    const response = await hung.next();
    await example.printed(new RegExp(`is ${polls + 1}\n`));
    list = ["b", "c"];
    response.writeHead(500).end();
    await Promise.all([/The list is unavailable/, /"a" is gone/, /"c" is \d/].map(example.printed));
    example.child.kill("SIGTERM");
    const { code, stdout, stderr } = await example.result;
    expect([code, stderr]).toEqual([0, ""]);
    expect(stdout.split('"a" is gone')[1]).not.toContain('"a"');
  });

  it("shed-load answers 503 past its pool and queue, and recovers", async () => {
    const example = startExample("shed-load", "0");
    const [url] = await example.printed(/http:\S+(?=\n)/);
    const responses = await Promise.all(Array.from({ length: 30 }, () => fetch(url)));
    const [served, shed] = [200, 503].map((wanted) => responses.filter(({ status }) => status === wanted));
    expect([served.length >= 4, shed.length > 0, served.length + shed.length]).toEqual([true, true, 30]);
    expect(shed[0].headers.get("retry-after")).toBe("1");
    expect(await (await fetch(url)).text()).toMatch(/^[0-9a-f]{32}$/);
    example.child.kill("SIGTERM");
    expect(await example.result).toMatchObject({ code: 0, stderr: "" });
  });
});
