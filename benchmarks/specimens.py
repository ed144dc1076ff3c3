"""Push Yoon's three specimens, print their shear beside the measured one, and draw their curves.

Run it as `python benchmarks/specimens.py [FIGURE]`.
"""

import sys

import numpy as np
from matplotlib.figure import Figure
from yoon_specimens import DRIFT, MEASURED_BEAM_AXIAL_KN, MEASURED_KN, SPECIMENS, shear_with_axial_force

from taishin.analysis import push_specimen

TITLES = {"BF": "BF: bare", "WF": "WF: monolithic wall", "WFs": "WFs: slit wall"}


def main():
    figure = Figure(figsize=(10, 3.4), layout="constrained")
    for axes, (name, specimen) in zip(figure.subplots(1, 3), SPECIMENS.items(), strict=True):
        curve, measured = push_specimen(specimen, 1 / 33), MEASURED_KN[name]
        shear, axial, wall = (np.array(forces) / 1000 for forces in curve[1:])
        pushed, given = np.interp(DRIFT, curve.drift, shear), shear_with_axial_force(name) / 1000
        print(
            f"{name:4} measured {measured} kN; pushed {pushed:.0f} ({pushed / measured - 1:+.1%}), "
            f"with a beam force of {np.interp(DRIFT, curve.drift, axial):.0f} kN; "
            f"with the test's {MEASURED_BEAM_AXIAL_KN[name]} kN, {given:.0f} ({given / measured - 1:+.1%})"
        )
        percent = 100 * np.array(curve.drift)
        axes.plot(percent, shear, color="#1f4468", label="storey shear")
        axes.plot(percent, axial, color="#9aa5b1", linestyle="dashed", label="beam axial force")
        axes.plot(percent, wall, color="#14786b", label="mullion, or dowels and contact")
        axes.plot(100 * DRIFT, measured, "o", color="#b3261e", label="measured shear")
        axes.set(title=TITLES[name], xlabel="Drift (%)", ylabel="kN", xlim=(0, 3), ylim=(0, None))
        axes.spines[["top", "right"]].set_visible(False)
    figure.legend(*axes.get_legend_handles_labels(), loc="outside lower center", ncols=4, frameon=False)
    if len(sys.argv) > 1:
        figure.savefig(sys.argv[1], dpi=110, metadata={"Software": None})


if __name__ == "__main__":
    main()
