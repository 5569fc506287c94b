// Certificates and NATS tokens, made afresh for each test.
import { execFileSync } from "node:child_process";
import { chmodSync } from "node:fs";
import { join } from "node:path";
import { nkeys } from "@nats-io/transport-node";
import { scratchFolder } from "../servers.ts";

/** The paths of a self-signed certificate for localhost, which serves as its own authority, and of its key. */
export function certificate() {
  const folder = scratchFolder();
  const [certFile, keyFile] = [join(folder, "cert.pem"), join(folder, "key.pem")];
  const request = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 1 -subj /CN=localhost";
  const names = "subjectAltName=DNS:localhost,IP:127.0.0.1";
  execFileSync("openssl", [...request.split(" "), "-addext", names, "-out", certFile, "-keyout", keyFile], {
    stdio: "pipe",
  });
  chmodSync(keyFile, 0o644);
  return { certFile, keyFile };
}

export const seedOf = (pair) => Buffer.from(pair.getSeed()).toString();

function credsOf(jwt, user) {
  const block = (title, text) => `-----BEGIN ${title}-----\n${text}\n------END ${title}------\n`;
  return block("NATS USER JWT", jwt) + block("USER NKEY SEED", seedOf(user));
}

function token(issuer, subject, nats) {
  const encode = (value) => Buffer.from(JSON.stringify(value)).toString("base64url");
  const claims = {
    iat: 1,
    iss: issuer.getPublicKey(),
    sub: subject.getPublicKey(),
    nats: { ...nats, version: 2 },
  };
  const text = `${encode({ typ: "JWT", alg: "ed25519-nkey" })}.${encode(claims)}`;
  return `${text}.${Buffer.from(issuer.sign(Buffer.from(text))).toString("base64url")}`;
}

/** The configuration of a server in operator mode, and a way to issue credentials with given permissions. */
export function operatorMode() {
  const [operator, system, account] = [nkeys.createOperator(), nkeys.createAccount(), nkeys.createAccount()];
  const unlimited = { subs: -1, data: -1, payload: -1 };
  const preload = (pair, limits) =>
    `${pair.getPublicKey()}: ${token(operator, pair, { type: "account", limits: { ...unlimited, conn: -1, ...limits } })}`;
  const config = `
    operator: ${token(operator, operator, { type: "operator" })}
    system_account: ${system.getPublicKey()}
    resolver: MEMORY
    resolver_preload {
      ${preload(system)}
      ${preload(account, { disk_storage: -1, streams: -1, consumer: -1 })}
    }`;
  const issue = (permissions) => {
    const user = nkeys.createUser();
    return credsOf(token(account, user, { type: "user", ...unlimited, ...permissions }), user);
  };
  return { config, issue };
}
