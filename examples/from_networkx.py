"""Takes a NetworkX graph to a policy of its own nodes, and back. It needs `interdict` on the PATH."""

import json
import subprocess

import networkx as nx


def interdict(graph, budget):
    """The nodes to remove, and the size of the largest clique that is left."""
    # A node may be any object, and labels are text, so the nodes travel by their places in this list.
    nodes = list(graph)
    place = {node: i for i, node in enumerate(nodes)}
    data = {"nodes": [{"id": i} for i in place.values()], "links": [[place[u], place[v]] for u, v in graph.edges()]}
    command = ["interdict", "solve", "-", "-k", str(budget), "--json", "--quiet"]
    printed = subprocess.run(command, input=json.dumps(data), stdout=subprocess.PIPE, text=True, check=True).stdout
    result = json.loads(printed)
    return [nodes[int(label)] for label in result["policy"]], result["upperBound"]


if __name__ == "__main__":
    graph = nx.relabel_nodes(nx.windmill_graph(3, 5), lambda v: ("cell", v))
    policy, left = interdict(graph, 1)
    graph.remove_nodes_from(policy)
    print("removed:", policy)
    print("largest clique left:", left, "and by NetworkX:", max(map(len, nx.find_cliques(graph))))
