// Throwaway keys and certificates for test servers.

import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { nkeys } from "nats";
import { temporaryFolder } from "../../support/cli.js";

type KeyPair = ReturnType<typeof nkeys.createUser>;

const encoded = (value: object) => Buffer.from(JSON.stringify(value)).toString("base64url");

function signedJwt(issuer: KeyPair, subject: KeyPair, claims: object): string {
  const nats = { version: 2, ...claims };
  const body = { iat: 1, iss: issuer.getPublicKey(), sub: subject.getPublicKey(), name: "test", nats };
  const text = `${encoded({ typ: "JWT", alg: "ed25519-nkey" })}.${encoded(body)}`;
  return `${text}.${Buffer.from(issuer.sign(Buffer.from(text))).toString("base64url")}`;
}

function credentialsOf(account: KeyPair) {
  const user = nkeys.createUser();
  const jwt = signedJwt(account, user, { type: "user", subs: -1, data: -1, payload: -1 });
  const seed = Buffer.from(user.getSeed()).toString();
  const block = (name: string, text: string) => `-----BEGIN ${name}-----\n${text}\n------END ${name}------\n`;
  return { seed, file: `${block("NATS USER JWT", jwt)}\n${block("USER NKEY SEED", seed)}` };
}

/** The configuration of a server that trusts one operator, a user of its account, and a user of an unknown one. */
export function operatorSetup() {
  const [operator, system, account] = [nkeys.createOperator(), nkeys.createAccount(), nkeys.createAccount()];
  const limits = { subs: -1, data: -1, payload: -1, conn: -1, imports: -1, exports: -1, wildcards: true };
  const storage = { mem_storage: -1, disk_storage: -1, streams: -1, consumer: -1 };
  const preload = (key: KeyPair, limits: object) =>
    `${key.getPublicKey()}: "${signedJwt(operator, key, { type: "account", limits })}"`;
  const config = `
    operator: "${signedJwt(operator, operator, { type: "operator" })}"
    system_account: ${system.getPublicKey()}
    resolver: MEMORY
    resolver_preload: { ${preload(system, limits)}, ${preload(account, { ...limits, ...storage })} }`;
  return { config, member: credentialsOf(account), stranger: credentialsOf(nkeys.createAccount()) };
}

/** A new authority, and certificates that it signs. Needs `openssl`. */
export function certificateAuthority() {
  const folder = temporaryFolder();
  const openssl = (line: string) => execFileSync("openssl", line.split(" "), { cwd: folder, stdio: "pipe" });
  const newKey = "-newkey rsa:2048 -nodes";
  openssl(`req -x509 ${newKey} -keyout ca.key -out ca.pem -subj /CN=authority -days 2`);
  const issue = (name: string, alternativeName: string) => {
    writeFileSync(join(folder, "names"), `subjectAltName=${alternativeName}`);
    openssl(`req ${newKey} -keyout ${name}.key -out request -subj /CN=${name}`);
    openssl(`x509 -req -in request -CA ca.pem -CAkey ca.key -CAcreateserial -extfile names -days 2 -out ${name}.pem`);
    return { cert: join(folder, `${name}.pem`), key: join(folder, `${name}.key`) };
  };
  const ca = join(folder, "ca.pem");
  /** The options of a server that has this name and wants a certificate from each client. */
  const serverFor = (alternativeName: string) => {
    const paths = Object.entries({ ca, ...issue("server", alternativeName) });
    const files = Object.fromEntries(paths.map(([name, path]) => [name, readFileSync(path, "utf8")]));
    return { files, config: "tls { cert_file: cert, key_file: key, ca_file: ca, verify: true, timeout: 10 }" };
  };
  return { ca, issue, serverFor };
}
