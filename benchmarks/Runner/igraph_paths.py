"""Usage: igraph_paths.py K A-B...  Prints the hops of the K shortest routes of all pairs, then the seconds of the best of three runs."""
import itertools
import sys
import timeit

import igraph

graph = igraph.Graph([tuple(map(int, link.split("-"))) for link in sys.argv[2:]])


def hops():
    pairs = itertools.combinations(range(graph.vcount()), 2)
    return sum(len(route) for a, b in pairs for route in graph.get_k_shortest_paths(a, b, k=int(sys.argv[1]), output="epath"))


print(hops())
print(min(timeit.repeat(hops, number=1, repeat=3)))
