"""scikit-learn's Lasso (coordinate descent), as an admm-verify adapter."""
import json
import sys
import warnings

import numpy as np
import sklearn
from sklearn.linear_model import Lasso

HELLO = {"protocol": 1, "name": "sklearn.linear_model.Lasso", "version": sklearn.__version__,
         "problems": ["lasso"], "ops": ["solve"]}
MAX_SWEEPS = 200_000


def solve(problem):
    A, b = np.array(problem["A"], dtype=float), np.array(problem["b"], dtype=float)
    # scikit-learn divides the loss by the number of rows, so nu must be divided too.
    alpha = problem["nu"] / A.shape[0]
    # Its tol bounds the duality gap relative to |b|^2, so the request's tolerance does not apply.
    model = Lasso(alpha=alpha, fit_intercept=False, tol=1e-12, max_iter=MAX_SWEEPS)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        model.fit(A, b)
    status = "solved" if model.n_iter_ < MAX_SWEEPS else "iteration-limit"
    # The number of sweeps depends on the BLAS, so it is left out of replies and baselines.
    return {"status": status, "x": np.ravel(model.coef_).tolist()}


for line in sys.stdin:
    request = json.loads(line)
    try:
        reply = HELLO if request["op"] == "hello" else solve(request["problem"])
    except Exception as error:
        reply = {"error": repr(error)}
    print(json.dumps({"id": request["id"], **reply}), flush=True)
