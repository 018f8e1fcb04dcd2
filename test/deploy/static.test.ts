// No container engine or Kubernetes runs here, so these files are read, and compared with the program.

import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { ScaledObject } from "@kubernetes-models/keda/keda.sh/v1alpha1";
import { DockerfileParser } from "dockerfile-ast";
import { Deployment, StatefulSet } from "kubernetes-models/apps/v1";
import { Job } from "kubernetes-models/batch/v1";
import { NetworkPolicy } from "kubernetes-models/networking.k8s.io/v1";
import { PersistentVolumeClaim, Service } from "kubernetes-models/v1";
import { expect, test } from "vitest";
import { parse, parseAllDocuments } from "yaml";
import { parseAddress } from "../../runtime/metrics/monitor.js";
import { NODE_ROLES, TASK_STREAM } from "../../runtime/nats/names.js";
import { runCli } from "../support/cli.js";
import { ROOT } from "./support.js";

const MODELS = { Deployment, Job, NetworkPolicy, PersistentVolumeClaim, ScaledObject, Service, StatefulSet };

const read = (name: string) => readFileSync(join(ROOT, "deploy", name), "utf8");
const kustomization = parse(read("kustomization.yaml"));
const manifests = kustomization.resources.flatMap((name) => parseAllDocuments(read(name)).map((one) => one.toJS()));
const workloads = manifests.filter(({ spec }) => spec.template);
const { services } = parse(read("compose.yaml"), { merge: true });
const passwordOf = (user: string) => `INTERDICT_${user.toUpperCase()}_PASSWORD`;
const PASSWORDS = [...read("nats.conf").matchAll(/password: \$(\w+)/g)].map(([, name]) => name);

/** The command exists, and knows each flag and each variable. */
async function expectUnderstood(args: string[], variables: string[]) {
  const { stdout } = await runCli([args[0], "--help"]);
  expect(stdout).toContain(`Usage: interdict ${args[0]} `);
  const words = stdout.split(/[\s,()]+/);
  for (const name of [...args.filter((arg) => arg.startsWith("--")), ...variables]) expect(words).toContain(name);
}

test("the image is built from files that exist, and runs the package's command as a user that is not root", () => {
  const instructions = DockerfileParser.parse(read("Dockerfile")).getInstructions();
  const argumentsOf = (keyword: string, among = instructions) =>
    among.filter((one) => one.getKeyword() === keyword).map((one) => String(one.getArgumentsContent()));
  const image = instructions.slice(instructions.findLastIndex((one) => one.getKeyword() === "FROM"));
  expect(argumentsOf("USER", image).at(-1)).toMatch(/^[1-9]\d*:[1-9]\d*$/);
  const { bin } = JSON.parse(read("../package.json"));
  expect(JSON.parse(argumentsOf("ENTRYPOINT", image)[0])).toEqual(["node", `/app/${bin.interdict}`]);
  const sources = argumentsOf("COPY").flatMap((text) =>
    text
      .replace(/^\/app\//, "")
      .split(" ")
      .slice(0, -1),
  );
  const admitted = read("Dockerfile.dockerignore").split("\n");
  expect(sources).toContain("package-lock.json");
  for (const source of sources) {
    expect(existsSync(join(ROOT, source)), source).toBe(true);
    if (!["dist", "node_modules"].includes(source)) expect(admitted).toContain(`!${source}`);
  }
});

test("Compose gives each role its own login, publishes on loopback only, and holds no password", async () => {
  const { nats, ...processes } = services;
  expect(Object.keys(processes)).toEqual([...NODE_ROLES, "coordinator"]);
  expect(Object.keys(nats.environment)).toEqual(PASSWORDS);
  for (const name of PASSWORDS) expect(nats.environment[name]).toMatch(new RegExp(`^\\$\\{${name}:\\?`));
  expect(Object.values(services).flatMap(({ ports = [] }) => ports)).toEqual(["127.0.0.1:4222:4222"]);
  for (const [user, { command, environment, healthcheck }] of Object.entries(processes)) {
    expect(environment).toMatchObject({
      INTERDICT_NATS_USER: user,
      INTERDICT_NATS_PASSWORD: `\${${passwordOf(user)}}`,
    });
    expect(healthcheck.test.at(-1)).toContain(`:${parseAddress(environment.INTERDICT_METRICS).port}/healthz`);
    await expectUnderstood(command, Object.keys(environment));
  }
});

test("every Kubernetes manifest is listed, and fits its schema", () => {
  const files = readdirSync(join(ROOT, "deploy/kubernetes")).map((name) => `kubernetes/${name}`);
  expect(kustomization.resources.toSorted()).toEqual(files.sort());
  for (const manifest of manifests) {
    const Model = MODELS[manifest.kind];
    expect(manifest.apiVersion).toBe(Model.apiVersion);
    expect(() => new Model(manifest).validate()).not.toThrow();
  }
  expect(() => new Deployment({ spec: { replicas: "two" } } as never).validate()).toThrow();
});

test("no pod runs as root, and each has the settings that its program reads", async () => {
  expect(workloads).toHaveLength(5);
  for (const { spec } of workloads) {
    const { metadata, spec: pod } = spec.template;
    const [{ name, args, env, ports, securityContext }] = pod.containers;
    const secrets = env.flatMap(({ name, valueFrom }) => (valueFrom ? [[name, valueFrom.secretKeyRef.key]] : []));
    const values = Object.fromEntries(env.map(({ name, value }) => [name, value]));
    expect(metadata.labels).toMatchObject(spec.selector?.matchLabels ?? {});
    expect([pod.securityContext.runAsNonRoot, securityContext.allowPrivilegeEscalation]).toEqual([true, false]);
    if (name === "nats") {
      expect(secrets.map(([variable, user]) => variable === passwordOf(user) && variable)).toEqual(PASSWORDS);
      continue;
    }
    expect([values.INTERDICT_NATS_USER, secrets]).toEqual([name, [["INTERDICT_NATS_PASSWORD", name]]]);
    expect(ports[0].containerPort).toBe(parseAddress(values.INTERDICT_METRICS).port);
    await expectUnderstood(args, Object.keys(values));
  }
});

test("each node role is scaled on its own queue, to one task for each worker", () => {
  for (const role of NODE_ROLES) {
    const [deployment, scaler] = manifests.filter(({ metadata }) => metadata.name === role);
    const { args } = deployment.spec.template.spec.containers[0];
    expect([args[0], scaler.spec.scaleTargetRef.name]).toEqual([role, role]);
    expect(scaler.spec.triggers[0].metadata).toMatchObject({
      natsServerMonitoringEndpoint: `nats.${kustomization.namespace}.svc.cluster.local:8222`,
      stream: TASK_STREAM,
      consumer: role,
      lagThreshold: args[args.indexOf("--workers") + 1],
    });
  }
});
