import type { IncomingMessage, ServerResponse } from "node:http";
import type { Pid } from "../../../runtime/src/index.ts";
import { copyOrError, describe, log } from "../../../runtime/src/internal.ts";
import { inspect } from "../inspect/process-list.ts";
import type { Reporter } from "../record/reporter.ts";
import type { Access } from "./access.ts";
import type { Page } from "./page.ts";

export interface Site {
  access: Access;
  page: Page;
  reporter: Reporter;
}

type Reply = [status: number, body: string, headers?: Record<string, string>];

const HEADERS = {
  "content-type": "text/plain; charset=utf-8",
  "cache-control": "no-store",
  "x-content-type-options": "nosniff",
  // The address may hold the token.
  "referrer-policy": "no-referrer",
  "cross-origin-resource-policy": "same-origin",
};

/** Never rejects. */
export async function respond(site: Site, request: IncomingMessage, response: ServerResponse): Promise<void> {
  const [status, body, headers] = await route(site, request).catch((error): Reply => {
    log(
      "error",
      { reason: copyOrError(error) },
      `The observer could not answer a request: ${describe(error)}`,
    );
    return [500, "The observer failed; the program's log says why.\n"];
  });
  response.writeHead(status, { ...HEADERS, ...headers }).end(body);
}

async function route(
  { access, page, reporter }: Site,
  { headers, method, url = "" }: IncomingMessage,
): Promise<Reply> {
  if (!access.knowsHost(headers.host))
    return [403, "The observer does not answer to this host name. Add it to startObserver's allowedHosts.\n"];
  const [path] = url.split("?", 1);
  const query = new URLSearchParams(url.slice(path.length));
  if (!access.admits(query.get("token") ?? headers.authorization?.replace(/^Bearer /i, "")))
    return [
      401,
      "The observer needs its token. Open the url that startObserver gave.\n",
      { "www-authenticate": "Bearer" },
    ];
  if (method !== "GET" && method !== "HEAD")
    return [405, "The observer is read-only.\n", { allow: "GET, HEAD" }];
  // Another site could not read an answer, but it could keep the threads scanning.
  if (path !== "/" && headers["sec-fetch-site"] === "cross-site")
    return [403, "Only the observer's page may ask.\n"];

  switch (path) {
    case "/":
      return [
        200,
        page.html,
        { "content-type": "text/html; charset=utf-8", "content-security-policy": page.policy },
      ];
    case "/overview":
      return json(await reporter.overview(Number(query.get("since")) || 0));
    case "/processes":
      return json(
        await reporter.list(
          (["activity", "cpuTime"] as const).find((sort) => sort === query.get("sort")) ?? "mailbox",
          query.get("search") ?? "",
        ),
      );
    case "/process":
      return json(await inspect((query.get("pid") ?? "") as Pid));
    default:
      return [404, "Not found.\n"];
  }
}

function json(value: unknown): Reply {
  return [200, JSON.stringify(value), { "content-type": "application/json" }];
}
