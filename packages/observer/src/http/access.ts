/**
 * Access control. In DNS rebinding, a web page points its own domain at this machine to reach loopback; its
 * requests then carry that domain in `Host`, and are refused. An IP address cannot be rebound, so only names need
 * a list.
 */
import { createHash, randomBytes, timingSafeEqual } from "node:crypto";
import { BlockList, isIP } from "node:net";
import { hostname } from "node:os";

const loopback = new BlockList();
loopback.addSubnet("127.0.0.0", 8);
loopback.addAddress("::1", "ipv6");

const HOST_HEADER = /^(?:\[([\da-f:.]+)\]|([\w.-]+))(?::\d+)?$/;

export interface AccessOptions {
  host: string;
  token?: string;
  allowedHosts?: readonly string[];
}

export class Access {
  readonly token: string | undefined;
  readonly #isPublic: boolean;
  readonly #names: Set<string>;

  /** `address` is what the server is really bound to, whatever `host` was expected to resolve to. */
  constructor(address: string, { host, token, allowedHosts = [] }: AccessOptions) {
    this.#isPublic = !isLoopback(address);
    this.token = token ?? (this.#isPublic ? randomBytes(24).toString("base64url") : undefined);
    const names = ["localhost", host, ...allowedHosts, ...(this.#isPublic ? [hostname()] : [])];
    this.#names = new Set(names.map((name) => name.toLowerCase()));
  }

  /** Any port will do, since a tunnel changes it. */
  knowsHost(header: string | undefined): boolean {
    const [, bracketed, name = bracketed] = HOST_HEADER.exec(header?.toLowerCase() ?? "") ?? [];
    if (name === undefined) return false;
    return this.#names.has(name) || (isIP(name) !== 0 && (this.#isPublic || isLoopback(name)));
  }

  admits(offered: string | undefined): boolean {
    return this.token === undefined || timingSafeEqual(digest(offered ?? ""), digest(this.token));
  }
}

function isLoopback(address: string): boolean {
  return loopback.check(address, isIP(address) === 6 ? "ipv6" : "ipv4");
}

function digest(text: string): Buffer {
  return createHash("sha256").update(text).digest();
}
