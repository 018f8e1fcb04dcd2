import { readFileSync } from "node:fs";
import { CommonFlags, NodeKind, Parser } from "assemblyscript";

// WebAssembly exports functions only. So each member that a class marks `public` is exported as one:
// `Pool_new`, `Pool_add(pool, …)`, `Pool_picked(pool)` for a field, and `Pool_set_…` if that is not readonly.

const textOf = (node) => node.range.toString();
const parametersOf = ({ signature }) => signature.parameters.map(({ name, type }) => [name.text, textOf(type)]);

/** The exported declarations of some AssemblyScript files, each with the path of its file. */
export function declarationsIn(paths) {
  return paths.flatMap((path) => {
    const parser = new Parser();
    parser.parseFile(readFileSync(path, "utf8"), path, true);
    const nodes = parser.sources[0].statements.flatMap((statement) => statement.declarations ?? statement);
    return nodes.filter((node) => node.flags & CommonFlags.Export).map((node) => ({ path, node }));
  });
}

function memberFunctions(owner, member) {
  const name = member.name.text;
  const self = ["self", owner];
  if (member.kind === NodeKind.FieldDeclaration) {
    const type = textOf(member.type);
    const getter = { name, parameters: [self], result: type, body: `return self.${name}` };
    const setter = {
      name: `set_${name}`,
      parameters: [self, ["value", type]],
      result: "void",
      body: `self.${name} = value`,
    };
    return member.flags & CommonFlags.Readonly ? [getter] : [getter, setter];
  }
  const parameters = parametersOf(member);
  const call = `(${parameters.map(([parameter]) => parameter)})`;
  if (name === "constructor") return [{ name: "new", parameters, result: owner, body: `return new ${owner}${call}` }];
  const result = textOf(member.signature.returnType);
  return [
    {
      name,
      parameters: [self, ...parameters],
      result,
      body: `${result === "void" ? "" : "return "}self.${name}${call}`,
    },
  ];
}

function classFunctions(declarations) {
  return declarations.flatMap(({ node: { kind, name, members } }) =>
    (kind === NodeKind.ClassDeclaration ? members : [])
      .filter((member) => member.flags & CommonFlags.Public)
      .flatMap((member) => memberFunctions(name.text, member))
      .map((each) => ({ ...each, name: `${name.text}_${each.name}` })),
  );
}

/** The AssemblyScript of an entry file, at the project's top, that exports the classes' public members. */
export function entryFor(declarations) {
  const types = [NodeKind.ClassDeclaration, NodeKind.EnumDeclaration, NodeKind.TypeDeclaration];
  const imports = declarations
    .filter(({ node }) => types.includes(node.kind))
    .map(({ path, node }) => `import { ${node.name.text} } from "./${path.replace(/\.ts$/, "")}";`);
  const functions = classFunctions(declarations).map(
    ({ name, parameters, result, body }) =>
      `export function ${name}(${parameters.map((each) => each.join(": "))}): ${result} { ${body}; }`,
  );
  return [...imports, ...functions].join("\n");
}

/** The TypeScript of a module that holds the compiled bytes, and types what they export. */
export function bindingsFor(declarations, bytes, loaderPath) {
  const ofKind = (kind) => declarations.map(({ node }) => node).filter((node) => node.kind === kind);
  const classes = ofKind(NodeKind.ClassDeclaration).map(({ name }) => name.text);
  const aliases = new Map(ofKind(NodeKind.TypeDeclaration).map(({ name, type }) => [name.text, textOf(type)]));
  const typeOf = (written) => {
    const type = aliases.get(written) ?? written;
    if (type.endsWith(" | null")) return `${typeOf(type.replace(" | null", ""))} | 0`;
    if (classes.includes(type.replace(/<.*/, ""))) return `Address<"${type}">`;
    return /^[iu]64$/.test(type) ? "bigint" : type === "void" ? type : "number";
  };
  const functions = ofKind(NodeKind.FunctionDeclaration).map((node) => ({
    name: node.name.text,
    parameters: parametersOf(node),
    result: textOf(node.signature.returnType),
  }));
  const members = new Map([["memory", "readonly memory: WebAssembly.Memory"]]);
  for (const { name, parameters, result } of [...functions, ...classFunctions(declarations)]) {
    const typed = parameters.map(([parameter, type]) => `${parameter}: ${type === "bool" ? "boolean" : typeOf(type)}`);
    members.set(name, `${name}(${typed.join(", ")}): ${typeOf(result)}`);
  }
  for (const { name, type } of ofKind(NodeKind.VariableDeclaration)) {
    if (type) members.set(name.text, `readonly ${name.text}: { readonly value: ${typeOf(textOf(type))} }`);
  }
  const exported = WebAssembly.Module.exports(new WebAssembly.Module(bytes)).map(
    ({ name }) => `  ${members.get(name)};`,
  );
  const enums = ofKind(NodeKind.EnumDeclaration).map(
    ({ name, values }) =>
      `export const ${name.text} = { ${values.map((value, i) => `${value.name.text}: ${i}`).join(", ")} };`,
  );
  return [
    "// Written by scripts/build-kernel.js. Each name is described in the AssemblyScript.",
    `import { ${classes.length > 0 ? "type Address, " : ""}instantiator } from "${loaderPath}";`,
    ...enums,
    "export interface Exports {",
    ...exported,
    "}",
    `export const instantiate = instantiator<Exports>("${Buffer.from(bytes).toString("base64")}");\n`,
  ].join("\n");
}
