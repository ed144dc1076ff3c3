"""How far halving the step moves a multiplier, over random buildings with and without their walls.

Run it as `python benchmarks/step_size.py`.
"""

from dataclasses import replace

from walled_frames import random_building

from taishin.analysis import Options, rate

SEEDS = range(100, 140)
BOTH_WAYS = Options(directions=(0, 90))


def largest_change(building):
    coarse, fine = (rate(building, options=replace(BOTH_WAYS, step=BOTH_WAYS.step / n)) for n in (1, 2))
    return max(
        abs(getattr(one.limits, name).multiplier / getattr(other.limits, name).multiplier - 1)
        for one, other in zip(coarse.cases, fine.cases, strict=True)
        for name in coarse.limit_names
    )


def main():
    walled = [random_building(seed) for seed in SEEDS]
    for title, buildings in (("Bare", [replace(own, walls=()) for own in walled]), ("Walled", walled)):
        changes = sorted(map(largest_change, buildings), reverse=True)
        print(f"{title:7} the three largest of {len(changes)}: {', '.join(f'{c:.2%}' for c in changes[:3])}")


if __name__ == "__main__":
    main()
