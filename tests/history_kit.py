"""Short motions, and one history of a small frame that several tests draw from."""

from dataclasses import replace
from functools import cache

import numpy as np

from taishin.analysis import HistoryOptions, Motion, Rectangle, Shaking, Weight, regular_frame, shake

STEP = 0.02


def frame():
    return regular_frame([7000], [6000], [4000, 3500], Rectangle(550, 550), Rectangle(350, 650))


def sine(peak, name="sine", period=0.8, cycles=2):
    """Its peak velocity, about its mean, is near peak·period/2π."""
    times = np.arange(round(cycles * period / STEP) + 1) * STEP
    return Motion(name, STEP, peak * np.sin(2 * np.pi * times / period))


def write_motion(path, motion, heading="time (s),acc (m/s2)"):
    rows = (f"{n * motion.step:.2f},{value:.6f}" for n, value in enumerate(motion.acceleration))
    path.write_text("\n".join([heading, *rows]) + "\n", encoding="utf-8")
    return path


@cache
def mixed():
    """Two runs of 0.05 g, a quarter of what the frame is designed for, and one of 3 g that fells it."""
    motions = [Shaking(sine(0.5), "rare"), Shaking(sine(0.5)), Shaking(sine(30, "violent"))]
    return shake(frame(), motions, history=HistoryOptions(directions=(0.0,), step=0.01))


def passing():
    history = mixed()
    return replace(history, runs=history.runs[:2], passed=True, findings=())


@cache
def fallen():
    """Under 100 MN, three times what its columns could carry."""
    crushed = replace(frame(), weights=(Weight(0, 0, 1e8, 2, 2),))
    return shake(crushed, [Shaking(sine(0.5))], history=HistoryOptions(directions=(0.0,), step=0.02))
