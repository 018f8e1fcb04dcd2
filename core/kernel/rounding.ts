/** The policy that takes the vertices which a point removes the most of while they fit the budget. */
export function roundPoint(
  { variables, values }: { readonly variables: ArrayLike<number>; readonly values: ArrayLike<number> },
  costs: Float64Array,
  budget: number,
): number[] {
  const places = Array.from(variables, (_, i) => i);
  const policy: number[] = [];
  let left = budget;
  for (const i of places.sort((a, b) => values[b] - values[a])) {
    if (costs[variables[i]] > left) continue;
    left -= costs[variables[i]];
    policy.push(variables[i]);
  }
  return policy;
}
