"""A plain NumPy ADMM for lasso and transport, as an adapter."""
import json
import sys

import numpy as np

HELLO = {
    "protocol": 1,
    "name": "NumPy ADMM",
    "version": np.__version__,
    "problems": ["lasso", "transport", "sparse-transport"],
    "ops": ["solve", "iterate", "prox"],
    "methods": ["admm"],
    "forms": ["operator", "lagrangian"],
    "functions": ["l1", "simplex"],
    "warmStart": True,
}


def shrink(v, by):
    return np.sign(v) * np.maximum(np.abs(v) - by, 0)


def project(v, total):
    """Onto {x >= 0, sum(x) = total}."""
    means = (np.cumsum(np.sort(v)[::-1]) - total) / np.arange(1, len(v) + 1)
    return np.maximum(v - means.max(), 0)


def lasso_proxes(problem, c):
    A, b = np.array(problem["A"], float), np.array(problem["b"], float)
    n, Atb = A.shape[1], A.T @ b
    root = np.linalg.inv(np.linalg.cholesky(A.T @ A + c * np.eye(n)))
    return n, lambda v: root.T @ (root @ (Atb + c * v)), lambda v: shrink(v, problem["nu"] / c)


def transport_proxes(problem, c):
    edges = problem.get("edges") or [
        (i, j, cost) for i, row in enumerate(problem["cost"]) for j, cost in enumerate(row)
    ]
    sources, destinations, cost = np.array(edges, float).T

    def side(ends, masses):
        stars = [(np.flatnonzero(ends == node), mass) for node, mass in enumerate(masses)]

        def prox(v):
            v = v - cost / (2 * c)
            for star, mass in stars:
                if len(star):
                    v[star] = project(v[star], mass)
            return v

        return prox

    return len(edges), side(sources, problem["supply"]), side(destinations, problem["demand"])


def admm(problem, options, limit, tolerance):
    c, relaxation = options["penalty"], options["relaxation"]
    rho, length = (relaxation, 1) if options["form"] == "operator" else (1, relaxation)
    n, prox_f, prox_g = (lasso_proxes if problem["kind"] == "lasso" else transport_proxes)(problem, c)
    start = options.get("start", {"z": np.zeros(n), "multiplier": np.zeros(n)})
    z, multiplier = np.array(start["z"], float), np.array(start["multiplier"], float)
    for k in range(1, limit + 1):
        x = prox_f(z - multiplier / c)
        target = rho * x + (1 - rho) * z
        old, z = z, prox_g(target + multiplier / c)
        multiplier = multiplier + length * c * (target - z)
        if max(np.abs(x - z).max(), c * np.abs(z - old).max()) <= tolerance:
            return "solved", k, x, z, multiplier
    return "iteration-limit", limit, x, z, multiplier


def answer(request):
    if request["op"] == "hello":
        return HELLO
    if request["op"] == "prox":
        f, v = request["function"], np.array(request["point"], float)
        return {"x": shrink(v, request["step"] * f["weight"]) if f["kind"] == "l1" else project(v, f["total"])}
    problem, options = request["problem"], request["options"]
    if request["op"] == "iterate":
        _, _, x, z, multiplier = admm(problem, options, request["steps"], -1)
        return {"x": x, "z": z, "multiplier": multiplier}
    status, iterations, _, z, _ = admm(problem, options, options["maxIterations"], options["tolerance"])
    return {"status": status, "x": z, "iterations": iterations}


for line in sys.stdin:
    request = json.loads(line)
    print(json.dumps({"id": request["id"], **answer(request)}, default=np.ndarray.tolist), flush=True)
