"""Times one peer on one problem: peers.py NAME PROBLEM.json REPEATS. Prints seconds, peak memory and the answer."""
import json
import resource
import statistics
import sys
import time
import warnings

import numpy as np

EPSILON = 1e-6


def stationarity(correlation, z, nu):
    """(5.14)"""
    return np.where(z == 0, np.abs(correlation) - nu, np.abs(correlation - nu * np.sign(z))).max(initial=0)


def numpy_lasso(A, b, nu, c=10, rho=1.95):
    """Two passes over A per iteration; (5.14) is tried on the support first."""
    inverse = np.linalg.inv(A @ A.T + c * np.eye(len(b)))
    z, u = np.zeros(A.shape[1]), np.zeros(A.shape[1])
    for k in range(1, 100_000):
        v = z - u
        v += inverse @ (b - A @ v) @ A
        u += rho * v + (1 - rho) * z
        z = u - np.clip(u, -nu / c, nu / c)
        u -= z
        support = np.flatnonzero(z)
        columns = A[:, support]
        misfit = b - columns @ z[support]
        if stationarity(misfit @ columns, z[support], nu) <= EPSILON and stationarity(misfit @ A, z, nu) <= EPSILON:
            return z, k
    raise RuntimeError("no convergence")


def numpy_transport(supply, demand, cost, c=0.005):
    """All simplices of one side are projected at once."""
    def project(v, masses):
        sums = np.cumsum(np.sort(v, axis=1)[:, ::-1], axis=1) - masses[:, None]
        return np.maximum(v - (sums / np.arange(1, v.shape[1] + 1)).max(axis=1, keepdims=True), 0)

    half = cost / (2 * c)
    z, u = np.zeros_like(cost), np.zeros_like(cost)
    for k in range(1, 1_000_000):
        x = project(z - u - half, supply)
        previous, z = z, project((x + u - half).T, demand).T
        gap = x - z
        u += gap
        if np.abs(gap).max() <= EPSILON and c * np.abs(z - previous).max() <= EPSILON:
            return z, k
    raise RuntimeError("no convergence")


def sklearn_runner(A, b, nu):
    """The loosest tolerance that meets (5.14) is found before the timing starts."""
    from sklearn.linear_model import Lasso

    def fit(tol):
        return Lasso(alpha=nu / len(b), fit_intercept=False, tol=tol, max_iter=1_000_000).fit(A, b).coef_

    for tol in 10 ** -np.arange(4, 14, 0.5):
        z = fit(tol)
        if stationarity((b - A @ z) @ A, z, nu) <= EPSILON:
            return lambda: (fit(tol), None)
    raise RuntimeError("no convergence")


def highs_runner(supply, demand, cost):
    from scipy import sparse
    from scipy.optimize import linprog

    def run():
        m, n = cost.shape
        balance = sparse.vstack([sparse.kron(sparse.eye(m), np.ones(n)), sparse.kron(np.ones(m), sparse.eye(n))])
        return linprog(cost.ravel(), A_eq=balance, b_eq=np.r_[supply, demand], method="highs").x, None

    return run


def runner(name, problem):
    if problem["kind"] == "lasso":
        data = np.array(problem["A"]), np.array(problem["b"]), problem["nu"]
        return sklearn_runner(*data) if name == "scikit-learn" else lambda: numpy_lasso(*data)
    data = [np.array(problem[field], dtype=float) for field in ("supply", "demand", "cost")]
    if name == "POT":
        import ot
        return lambda: (ot.emd(*data), None)
    return highs_runner(*data) if name == "HiGHS" else lambda: numpy_transport(*data)


warnings.simplefilter("ignore")
with open(sys.argv[2]) as file:
    solve = runner(sys.argv[1], json.load(file))
times = []
for _ in range(int(sys.argv[3])):
    started = time.perf_counter()
    answer, iterations = solve()
    times.append(time.perf_counter() - started)
print(json.dumps({"seconds": statistics.median(times), "iterations": iterations, "x": answer.ravel().tolist(),
                  "kilobytes": resource.getrusage(resource.RUSAGE_SELF).ru_maxrss}))
