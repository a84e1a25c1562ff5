"""Settings of the interpreter, for processes that are ours alone. The Python API makes none."""

import atexit
import gc
import os


def tune_process() -> None:
    """Must come before numpy is imported."""
    # The work is many small matrices, on which a pool of BLAS threads only gets in the way.
    os.environ.setdefault("OMP_NUM_THREADS", "1")
    # It also makes millions of lasting records and few cycles, which the collector would scan
    # for nothing: at this threshold a job of ten storeys needs no collection at all.
    gc.set_threshold(2_000_000, 20, 20)
    atexit.register(gc.freeze)
