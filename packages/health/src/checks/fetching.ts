/** HTTP for checks. `fetch` keeps a browser's rules: no `Host` header, no credentials in a URL, and ports that it refuses. */
import http, { type IncomingMessage } from "node:http";
import https from "node:https";
import { unescape as decode } from "node:querystring";
import { pipeline, type Readable } from "node:stream";
import { createBrotliDecompress, createUnzip } from "node:zlib";
import { rules } from "../../../runtime/src/internal.ts";
import { field } from "./clients.ts";
import { sharedLookup } from "./lookup.ts";

export interface Request {
  method?: string;
  /** With names in lower case. */
  headers: Record<string, string>;
  body?: string | Uint8Array;
}

/** The error shows no more of a bad URL than its scheme, as the rest may hold a password. */
export function checkUrl(caller: string, url: unknown): URL {
  const isText = typeof url === "string" || url instanceof URL;
  const parsed = isText && URL.canParse(String(url)) ? new URL(url) : undefined;
  if (parsed !== undefined && isHttp(parsed)) return parsed;
  const shown = isText
    ? String(url)
        .replace(/^([a-z]+:\/\/)?.*@/is, "$1***@")
        .replace(/\?.*/s, "?…")
    : typeof url;
  throw rules.invalid(caller, "url", "an http or https URL, with any password percent-encoded", shown);
}

export function isHttp(url: URL): boolean {
  return url.protocol === "http:" || url.protocol === "https:";
}

/** Stands in the options' rules for `headers`, which `checkHeaders` checks without showing their values. */
export const checkedApart: rules.Rule = rules.rule("anything", () => true);

/** Gives them with names in lower case, and values trimmed. */
export function checkHeaders(caller: string, headers: unknown = {}): Record<string, string> {
  const expected = "an object of header names and values";
  if (!rules.isRecord(headers)) throw rules.invalid(caller, "headers", expected, typeof headers);
  const given = Symbol.iterator in headers ? [...(headers as unknown as Headers)] : Object.entries(headers);
  return Object.fromEntries(
    given.map(([name, value]) => {
      const text = String(value).trim();
      try {
        http.validateHeaderName(name);
        http.validateHeaderValue(name, text);
      } catch {
        const fix = "a valid header, with no line break in its value and no space or colon in its name";
        throw rules.invalid(caller, "each of headers", fix, name.replace(/[\s:].*/s, " …"));
      }
      return [name.toLowerCase(), text];
    }),
  );
}

/** The header for a URL's credentials, if it has any. */
export function credentialsOf({ username, password }: URL): { authorization?: string } {
  if (username === "" && password === "") return {};
  return {
    authorization: `Basic ${Buffer.from(`${decode(username)}:${decode(password)}`).toString("base64")}`,
  };
}

/** What a server that quotes the request could give away. */
export function secretsOf(url: URL, headers: Record<string, string>): string[] {
  const { authorization = "" } = { ...credentialsOf(url), ...headers };
  return [url.password, decode(url.password), authorization.replace(/^\S+ /, "")];
}

/** Resolves once the headers are in. The connection is closed when `signal` aborts, as it does at the end of a run. */
export function request(
  url: URL,
  { method, headers, body }: Request,
  signal: AbortSignal,
): Promise<IncomingMessage> {
  const transport = url.protocol === "https:" ? https : http;
  // A connection of its own shows that new ones can be made, and waits for none of the application's. The global
  // agent's settings hold the program's proxy and certificates.
  const agent = new transport.Agent({ ...Object(field(transport.globalAgent, "options")), keepAlive: false });
  const all = {
    accept: "*/*",
    "user-agent": "node",
    ...(typeof body === "string" && { "content-type": "text/plain;charset=UTF-8" }),
    ...(body !== undefined &&
      !("transfer-encoding" in headers) && { "content-length": Buffer.byteLength(body) }),
    ...credentialsOf(url),
    ...headers,
  };
  const target = Object.assign(new URL(url), { username: "", password: "" });
  return new Promise((resolve, reject) => {
    signal.throwIfAborted();
    const outgoing = transport.request(target, { method, headers: all, agent, lookup: sharedLookup(signal) });
    let incoming: IncomingMessage | undefined;
    // With the signal's reason, since any other error from a run that has ended would be logged as a crash.
    const close = () => {
      incoming?.destroy(signal.reason);
      outgoing.destroy(signal.reason);
    };
    signal.addEventListener("abort", close, { once: true });
    outgoing.on("close", () => signal.removeEventListener("abort", close));
    outgoing.on("error", reject).on("response", (response) => {
      // Whoever reads the body gets its errors.
      incoming = response.on("error", () => {});
      resolve(response);
    });
    outgoing.on("upgrade", (response, socket) => {
      socket.destroy();
      resolve(response);
    });
    outgoing.end(body);
  });
}

/** Reads at most `limit` bytes, or until the text so far `isEnough`, and lets go of the rest. */
export async function readUpTo(
  response: IncomingMessage,
  limit: number,
  isEnough: (text: string) => boolean,
): Promise<{ text: string; complete: boolean }> {
  const decoder = new TextDecoder();
  let text = "";
  let left = limit;
  for await (const chunk of decompressed(response) as AsyncIterable<Buffer>) {
    text += decoder.decode(chunk.subarray(0, left), { stream: true });
    left -= chunk.length;
    if (left < 0 || isEnough(text)) return { text, complete: false };
  }
  return { text: text + decoder.decode(), complete: true };
}

function decompressed(response: IncomingMessage): Readable {
  const encoding = response.headers["content-encoding"]?.toLowerCase() ?? "";
  if (!/^((x-)?gzip|deflate|br)$/.test(encoding)) return response;
  // The reader gets the error.
  return pipeline(response, encoding === "br" ? createBrotliDecompress() : createUnzip(), () => {});
}
