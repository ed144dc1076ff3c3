"""Find the solver and the algorithm with which OpenSees does a job fastest, and does it right."""

import math
import multiprocessing
import os
from itertools import product

import openseespy.opensees as ops
from measuring import timed
from opensees_twin import Twin

# SparseSYM is left out: with rigid floors it fails under gravity, or gives a wrong base shear.
SYSTEMS = ("Mumps", "UmfPack", "SparseGeneral", "BandSPD", "BandGeneral", "ProfileSPD")
ALGORITHMS = ("Newton", "KrylovNewton")
FINALISTS = 3
TRIAL_PATIENCE = 2.0
"""A trial is given up at this many times the best so far."""


def fastest(grid, trial, job, is_right):
    """The seconds that `job` takes, its result, and the names of the choice. Making the model is not timed.

    `trial` and `job` take a `Twin`. Every choice does the short trial. They then do the job, the quickest
    first, until `FINALISTS` have either done it right or run past the time of one that has.
    """
    trials = {}
    for choice in product(SYSTEMS, ALGORITHMS):
        patience = TRIAL_PATIENCE * min(trials.values(), default=math.inf)
        trials[choice] = _attempt(grid, choice, trial, patience)[0]
    best, finalists = (math.inf, None, None), 0
    for choice in sorted(trials, key=trials.get):
        seconds, result = _attempt(grid, choice, job, best[0])
        if math.isfinite(seconds) and not is_right(result):
            seconds, result = math.inf, "a wrong answer"
        outcome = f"{seconds:.1f} s" if math.isfinite(seconds) else result
        print(f"    OpenSees with {' and '.join(choice)}: {outcome}", flush=True)
        if seconds < best[0]:
            best = seconds, result, " and ".join(choice)
        finalists += math.isfinite(seconds) or result == "slower"
        if finalists == FINALISTS:
            break
    if best[1] is None:
        raise SystemExit("OpenSees did not get the right answer with any solver.")
    return best


def _attempt(grid, choice, job, seconds):
    """The time and the result, or else infinity and the cause. Some solvers crash, so each has a process."""

    def work():
        ops.logFile(os.devnull, "-noEcho")
        twin = Twin(grid, *choice)
        theirs.send("ready")
        try:
            theirs.send(timed(job, twin))
        except RuntimeError as error:
            theirs.send((math.inf, str(error)))

    context = multiprocessing.get_context("fork")
    ours, theirs = context.Pipe(duplex=False)
    child = context.Process(target=work)
    child.start()
    theirs.close()
    try:
        ours.recv()
        return ours.recv() if ours.poll(seconds if math.isfinite(seconds) else None) else (math.inf, "slower")
    except EOFError:
        return math.inf, "a crash"
    finally:
        child.kill()
        child.join()
