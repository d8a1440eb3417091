"""Time per quantile fit on one core: the kernel, statsmodels and HiGHS. `python -m benchmarks.kernel`."""

import os

os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1")

import time
from collections.abc import Callable

import numpy as np
from scipy.optimize import linprog

from flexramp.settings import Settings
from solvers.arrays import Floats
from solvers.uncertainty.regression import evaluate, fit_quantiles

SAMPLES = 1536  # 128 weekdays of one hour's twelve intervals.


def main() -> None:
    rng, grid = np.random.default_rng(0), np.array(Settings().ramp.grid)
    x = rng.normal(25_000, 3000, SAMPLES)
    y = rng.standard_t(5, SAMPLES) * x / 200
    design = np.vander((x - x.mean()) / x.std(), 3)

    def highs(percentiles: Floats) -> Floats:
        duals = (linprog(-y, A_eq=design.T, b_eq=np.zeros(3), bounds=(p - 1, p)) for p in percentiles)
        return np.array([-design @ dual.eqlin.marginals for dual in duals])

    def timed(fit: Callable[[Floats], Floats], repeats: int) -> tuple[float, Floats]:
        fit(grid[:1])
        started = time.perf_counter()
        for _ in range(repeats):
            fitted = fit(grid)
        return (time.perf_counter() - started) / repeats / grid.size, fitted

    def loss(fitted: Floats) -> Floats:
        residuals, p = y - (evaluate(fitted, x) if fitted.shape[1] == 3 else fitted), grid[:, np.newaxis]
        return np.maximum(p * residuals, (p - 1) * residuals).sum(axis=1)

    results = {
        "kernel": timed(lambda p: fit_quantiles(x, y, p), 200),
        "HiGHS (dual form)": timed(highs, 1),
        "statsmodels": timed(lambda p: fit_quantiles(x, y, p, "statsmodels"), 1),
    }
    for name, (seconds, fitted) in results.items():
        excess = (loss(fitted) / loss(results["HiGHS (dual form)"][1]) - 1).max()
        print(
            f"{name:18} {seconds * 1e3:8.4f} ms a fit {seconds / results['kernel'][0]:7.0f} x   loss over HiGHS's {excess:.0e}"
        )


if __name__ == "__main__":
    main()
