"""SciPy's linprog (HiGHS) on transport problems, as an admm-verify adapter."""
import json
import sys

import numpy as np
import scipy
from scipy.optimize import linprog
from scipy.sparse import coo_matrix

HELLO = {"protocol": 1, "name": "scipy.optimize.linprog", "version": scipy.__version__,
         "problems": ["transport", "sparse-transport"], "ops": ["solve"]}
STATUS = {0: "solved", 1: "iteration-limit", 2: "infeasible"}


def solve(problem):
    sources, destinations = len(problem["supply"]), len(problem["demand"])
    if problem["kind"] == "transport":
        cost = np.ravel(problem["cost"])
        source, destination = np.divmod(np.arange(cost.size), destinations)
    else:
        source, destination, cost = np.array(problem["edges"], dtype=float).T
    nodes = np.concatenate([source, sources + destination]).astype(int)
    edges = np.tile(np.arange(cost.size), 2)
    incidence = coo_matrix((np.ones(nodes.size), (nodes, edges)), (sources + destinations, cost.size))
    result = linprog(cost, A_eq=incidence, b_eq=problem["supply"] + problem["demand"], method="highs")
    x = np.zeros(cost.size) if result.x is None else result.x
    return {"status": STATUS.get(result.status, "numerical-error"), "x": x.tolist()}


for line in sys.stdin:
    request = json.loads(line)
    try:
        reply = HELLO if request["op"] == "hello" else solve(request["problem"])
    except Exception as error:
        reply = {"error": repr(error)}
    print(json.dumps({"id": request["id"], **reply}), flush=True)
