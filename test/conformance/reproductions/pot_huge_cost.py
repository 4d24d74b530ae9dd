"""One huge cost makes ot.emd call a worse plan optimal. Prints its warning, its cost and a better plan's."""
import numpy as np
import ot

supply, demand = np.array([5.0, 3, 7]), np.array([4.0, 2, 6, 3])
cost = np.array([[0.57, 0.78, 0.94, 0.51], [0.25, 0.09, 0.38, 0.85], [0.6, 0.58, 0.71, 1e15]])
better = np.array([[2, 0, 0, 3], [1, 2, 0, 0], [1, 0, 6, 0]])
assert (better.sum(axis=1) == supply).all() and (better.sum(axis=0) == demand).all()

plan, log = ot.emd(supply, demand, cost, log=True)
print(f"warning {log['warning']}; cost {(plan * cost).sum():.2f}, but {(better * cost).sum():.2f} is feasible")
