import { Resolver } from "node:dns/promises";
import { once } from "node:events";
import { connect as connectHttp2, type IncomingHttpHeaders } from "node:http2";
import { connect as connectTcp, isIP } from "node:net";
import { type ConnectionOptions, connect as connectTls } from "node:tls";
import { rules } from "../../../runtime/src/internal.ts";
import { decodeResponse, encodeRequest, SERVICE_PATH, ServingStatus } from "../grpc/messages.ts";
import { verdict } from "../status.ts";
import type { CheckFn } from "../types.ts";
import { headerRule, httpUrl, readUpTo, request } from "./fetching.ts";
import { amount } from "./levels.ts";

const ENDPOINT = { host: rules.required(rules.text), port: rules.required(rules.integer(1, 65_535)) };
const DAY_MS = 86_400_000;

/** For `checks.http`. */
export interface HttpCheckOptions {
  /** Default "GET". */
  method?: string;
  /** Sent with each request. */
  headers?: Record<string, string>;
  /** Sent afresh on each run. */
  body?: string | Uint8Array;
  /** The code that must come back. Default: any under 400. Redirects are not followed. */
  status?: number;
  /** What the body must contain, or match. */
  text?: string | RegExp;
  /** How much of the body is searched. Default 1 MiB. */
  maxBytes?: number;
}

/** Passes if a URL answers as expected. */
export function http(url: string | URL, options: HttpCheckOptions = {}): CheckFn {
  rules.checkArgument("checks.http", "url", url, httpUrl);
  rules.checkOptions("checks.http", options, {
    method: rules.text,
    headers: headerRule,
    body: rules.rule(
      "a string or bytes",
      (value) => typeof value === "string" || value instanceof Uint8Array,
    ),
    status: rules.integer(100, 599),
    text: rules.rule("a string or a RegExp", (value) => typeof value === "string" || value instanceof RegExp),
    maxBytes: rules.integer(1),
  });
  const {
    body,
    method = body === undefined ? "GET" : "POST",
    headers,
    status,
    text: wanted,
    maxBytes = 2 ** 20,
  } = options;
  return async ({ signal }) => {
    const response = await request(url, {
      method,
      headers,
      body: body as RequestInit["body"],
      signal,
      redirect: "manual",
    });
    const data = { code: response.status };
    const { text } = await readUpTo(response, wanted === undefined ? 0 : maxBytes);
    if (status === undefined ? response.status >= 400 : response.status !== status) {
      return verdict("outage", `It answered ${response.status}`, data);
    }
    const found =
      wanted === undefined || (typeof wanted === "string" ? text.includes(wanted) : text.search(wanted) >= 0);
    return found ? data : verdict("outage", `Its body lacks ${wanted}`, data);
  };
}

/** Passes if a TCP connection opens. */
export function tcp(options: { host: string; port: number }): CheckFn {
  rules.checkOptions("checks.tcp", options ?? {}, ENDPOINT);
  return async (self) => {
    const socket = connectTcp(options.port, options.host);
    self.onExit(() => socket.destroy());
    await once(socket, "connect", { signal: self.signal });
  };
}

/** Passes if a name has at least `min` (1) records of a `type` ("A"). `servers` replaces the system's. */
export function dns(
  name: string,
  options: { type?: string; min?: number; servers?: readonly string[] } = {},
): CheckFn {
  rules.checkArgument("checks.dns", "name", name, rules.text);
  rules.checkOptions("checks.dns", options, {
    type: rules.oneOf("A", "AAAA", "CAA", "CNAME", "MX", "NAPTR", "NS", "PTR", "SRV", "TXT"),
    min: rules.integer(1),
    servers: rules.rule(
      "an array of addresses",
      (value) => Array.isArray(value) && value.every(rules.text.test),
    ),
  });
  const { type = "A", min = 1, servers } = options;
  return async (self) => {
    const resolver = new Resolver();
    if (servers !== undefined) resolver.setServers(servers);
    self.onExit(() => resolver.cancel());
    const records = await resolver
      .resolve(name, type)
      .catch((error) => (self.signal.aborted ? [] : Promise.reject(error)));
    const { length } = records as unknown[];
    return length >= min
      ? { records: length }
      : verdict("outage", `It has ${length} of the ${min} records needed`);
  };
}

/** For `checks.tls`. */
export interface TlsCheckOptions extends Pick<ConnectionOptions, "ca" | "servername"> {
  /** The server. */
  host: string;
  /** Default 443. */
  port?: number;
  /** "minor" once the certificate has this many days left. Default 14. */
  warningDays?: number;
  /** "outage" once it has this many. Default 0. */
  criticalDays?: number;
}

/** Passes if a server's certificate is trusted and not about to expire. */
export function tls(options: TlsCheckOptions): CheckFn {
  rules.checkOptions("checks.tls", options ?? {}, {
    ...ENDPOINT,
    port: rules.integer(1, 65_535),
    ca: rules.rule(
      "a certificate, or an array of them",
      (value) => typeof value === "string" || typeof value === "object",
    ),
    servername: rules.text,
    warningDays: amount,
    criticalDays: amount,
  });
  const {
    host,
    port = 443,
    ca,
    servername = isIP(host) ? undefined : host,
    warningDays = 14,
    criticalDays = 0,
  } = options;
  return async (self) => {
    const socket = connectTls({ host, port, ca, servername });
    self.onExit(() => socket.destroy());
    await once(socket, "secureConnect", { signal: self.signal });
    const daysLeft = (Date.parse(socket.getPeerCertificate().valid_to) - Date.now()) / DAY_MS;
    const status = daysLeft > criticalDays ? (daysLeft > warningDays ? "ok" : "minor") : "outage";
    return verdict(status, `Its certificate expires in ${Math.floor(daysLeft)} days`, { daysLeft });
  };
}

/** A health response is a few bytes. */
const MAX_GRPC_BYTES = 1024;

/** Passes if a gRPC health service says SERVING. The URL is http for plain text, or https. */
export function grpc(url: string | URL, options: { service?: string } = {}): CheckFn {
  rules.checkArgument("checks.grpc", "url", url, httpUrl);
  rules.checkOptions("checks.grpc", options, {
    service: rules.rule("a string", (value) => typeof value === "string"),
  });
  const message = encodeRequest({ service: options.service ?? "" });
  const frame = Buffer.concat([Buffer.alloc(5), message]);
  frame.writeUInt32BE(message.length, 1);
  return async (self) => {
    // The stream reports the session's errors too.
    const session = connectHttp2(url).on("error", () => {});
    self.onExit(() => session.destroy());
    const headers = {
      ":method": "POST",
      ":path": `${SERVICE_PATH}/Check`,
      "content-type": "application/grpc",
      te: "trailers",
    };
    const stream = session.request(headers, { signal: self.signal });
    let code: unknown;
    const note = (fields: IncomingHttpHeaders) => {
      code = fields["grpc-status"];
    };
    stream.on("response", note).on("trailers", note).end(frame);
    let body = Buffer.alloc(0);
    for await (const chunk of stream) {
      body = Buffer.concat([body, chunk]);
      if (body.length > MAX_GRPC_BYTES) return verdict("outage", "Its answer is too long");
    }
    if (code !== "0") return verdict("outage", `It answered with gRPC status ${code}`);
    return (
      decodeResponse(body.subarray(5)).status === ServingStatus.Serving ||
      verdict("outage", "It is not serving")
    );
  };
}
