import { failures, randomFrom } from "../../core/random.js";
import type { Model, Pass } from "./model.js";

/** Erdős and Rényi's G(n, p), in time that grows with the edges and not with the pairs. */
export function gnp(vertices: number, probability: number, seed: number): Model {
  const logOfFailure = Math.log1p(-probability);
  const pass = (): Pass => {
    const random = randomFrom(seed);
    let u = failures(random, logOfFailure);
    return (v, emit) => {
      for (; u < v; u += 1 + failures(random, logOfFailure)) emit(u, v);
      u -= v;
    };
  };
  let edges = 0;
  const count = (): void => void edges++;
  for (let v = 0, counting = pass(); v < vertices; v++) counting(v, count);
  return { recipe: `gnp -n ${vertices} -p ${probability} --seed ${seed}`, vertices, edges, pass };
}
