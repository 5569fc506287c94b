import { once } from "node:events";
import { connect as connectHttp2, type IncomingHttpHeaders } from "node:http2";
import { connect as connectTcp, isIP } from "node:net";
import { type ConnectionOptions, connect as connectTls, type DetailedPeerCertificate } from "node:tls";
import { rules } from "../../../runtime/src/internal.ts";
import { decodeResponse, encodeRequest, SERVICE_PATH, ServingStatus } from "../grpc/messages.ts";
import { verdict } from "../status.ts";
import type { CheckFn } from "../types.ts";
import { checkUrl, credentialsOf } from "./fetching.ts";
import { amount } from "./levels.ts";
import { sharedLookup } from "./lookup.ts";

const ENDPOINT = { host: rules.required(rules.text), port: rules.required(rules.integer(1, 65_535)) };
const DAY_MS = 86_400_000;

/** For errors that come after the answer, or that are also reported another way. */
const ignore = () => {};

/** Passes if a TCP connection opens. */
export function tcp(options: { host: string; port: number }): CheckFn {
  rules.checkOptions("checks.tcp", options ?? {}, ENDPOINT);
  return async (self) => {
    const socket = connectTcp({
      host: options.host,
      port: options.port,
      lookup: sharedLookup(self.signal),
    }).on("error", ignore);
    self.onExit(() => socket.destroy());
    await once(socket, "connect", { signal: self.signal });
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
    // Said outright, or NODE_TLS_REJECT_UNAUTHORIZED=0 would have any certificate pass.
    const settings = {
      host,
      port,
      ca,
      servername,
      rejectUnauthorized: true,
      lookup: sharedLookup(self.signal),
    };
    const socket = connectTls(settings).on("error", ignore);
    self.onExit(() => socket.destroy());
    await once(socket, "secureConnect", { signal: self.signal });
    const [daysLeft, ...issuers] = daysLeftInChain(socket.getPeerCertificate(true));
    const status = daysLeft > criticalDays ? (daysLeft > warningDays ? "ok" : "minor") : "outage";
    // A server may send issuers that trust does not depend on, so they only warn; and one that has expired is such.
    const issuer = Math.min(...issuers.filter((days) => days > 0));
    if (status === "ok" && issuer <= warningDays)
      return verdict("minor", `An issuer's certificate expires in ${Math.floor(issuer)} days`, { daysLeft });
    return verdict(status, `Its certificate expires in ${Math.floor(daysLeft)} days`, { daysLeft });
  };
}

function daysLeftInChain(first: DetailedPeerCertificate): number[] {
  const chain = new Set([first]);
  // A root is its own issuer, which ends the loop.
  for (const { issuerCertificate } of chain) if (issuerCertificate) chain.add(issuerCertificate);
  return [...chain].map(({ valid_to }) => (Date.parse(valid_to) - Date.now()) / DAY_MS);
}

/** A health response is a few bytes. */
const MAX_GRPC_BYTES = 1024;

/** Passes if a gRPC health service says SERVING. The URL is http for plain text, or https. */
export function grpc(url: string | URL, options: { service?: string } = {}): CheckFn {
  const target = checkUrl("checks.grpc", url);
  rules.checkOptions("checks.grpc", options, {
    service: rules.rule("a string", (value) => typeof value === "string"),
  });
  const message = encodeRequest({ service: options.service ?? "" });
  const frame = Buffer.concat([Buffer.alloc(5), message]);
  frame.writeUInt32BE(message.length, 1);
  return async (self) => {
    // The stream reports the session's errors too.
    const session = connectHttp2(target.origin, { lookup: sharedLookup(self.signal) }).on("error", ignore);
    self.onExit(() => session.destroy());
    const headers = {
      ":method": "POST",
      ":path": `${SERVICE_PATH}/Check`,
      "content-type": "application/grpc",
      te: "trailers",
      ...credentialsOf(target),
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
    if (code === undefined) return verdict("outage", "Its answer is not gRPC");
    if (code !== "0") return verdict("outage", `It answered with gRPC status ${code}`);
    return (
      decodeResponse(body.subarray(5)).status === ServingStatus.Serving ||
      verdict("outage", "It is not serving")
    );
  };
}
