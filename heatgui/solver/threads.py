"""BLAS threads slow small matrices down."""

import os

from threadpoolctl import threadpool_limits

_SETTINGS = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS")


def use_one_thread() -> None:
    """For the rest of this process, unless the user has set a number of threads."""
    if not any(setting in os.environ for setting in _SETTINGS):
        threadpool_limits(1)
