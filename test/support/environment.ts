/**
 * The environment of a Node process that a test or a benchmark starts. Node reads the file of extra certificates at every
 * start, which can take longer than a small solve and so evens out any ratio of times. No server on loopback needs it.
 */
export function childEnvironment(env?: NodeJS.ProcessEnv): NodeJS.ProcessEnv {
  return { ...process.env, NODE_EXTRA_CA_CERTS: undefined, ...env };
}
