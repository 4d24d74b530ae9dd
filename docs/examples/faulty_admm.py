"""A lasso ADMM with one common slip, behind the shortest useful adapter."""
import json
import sys

import numpy as np


def admm(A, b, nu, c, tolerance, max_iterations):
    z = u = np.zeros(A.shape[1])
    for _ in range(max_iterations):
        x = np.linalg.solve(A.T @ A + c * np.eye(len(z)), A.T @ b + c * (z - u))
        z, previous = np.sign(x + u) * np.maximum(abs(x + u) - nu, 0), z  # The slip: nu should be nu / c.
        u = u + x - z
        if max(abs(x - z).max(), c * abs(z - previous).max()) <= tolerance:
            return z, "solved"
    return z, "iteration-limit"


def answer(request):
    if request["op"] == "hello":
        return {"protocol": 1, "name": "my ADMM", "problems": ["lasso"], "ops": ["solve", "iterate"],
                "methods": ["admm"]}
    problem, options = request["problem"], request["options"]
    given = np.array(problem["A"], float), np.array(problem["b"], float), problem["nu"], options["penalty"]
    if request["op"] == "iterate":
        return {"z": admm(*given, -1, request["steps"])[0].tolist()}
    z, status = admm(*given, options["tolerance"], options["maxIterations"])
    return {"status": status, "x": z.tolist()}


for line in sys.stdin:
    request = json.loads(line)
    print(json.dumps({"id": request["id"], **answer(request)}), flush=True)
