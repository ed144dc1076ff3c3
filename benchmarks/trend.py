"""The three examples beside the five-storey frame of Yoon (2018, chapter 8), with two checks on the gaps.

Run it as `python benchmarks/trend.py`. Each is written as IFC, read back, and pushed along its length.
"""

import tempfile
import tomllib
from pathlib import Path

import taishin
from taishin.examples import example_files

THESIS = {
    "bare": ((0.88, 3.40), None, (0.87, 18.97)),
    "monolithic": ((4.4, 1.3), (4.82, 2.27), (2.38, 13.4)),
    "slit": ((1.13, 1.8), (7, 20), (1.63, 24.65)),
}
"""The multiplier and Sd in cm at the damage, function and safety limits."""
NO_SHEAR_FAILURE = {
    "columns": [{"hoops": "4-D16@100", "hoop_fy_mpa": 1275}],
    "beams": [{"stirrups": "4-D19@200", "hoop_fy_mpa": 1275}],
}
"""The thesis keeps beams and columns elastic in shear. These hoops do that, at the same pitch."""


def rate_as_in_the_thesis(name, folder, **more):
    """`more` holds further entries, or further keys, for each table of the settings."""
    files = example_files(name)
    (folder / "model.ifc").write_bytes(files[f"{name}.ifc"])
    tables = tomllib.loads(files[f"{name}.toml"].decode())
    tables["analysis"] |= {"directions": [0], "drift_caps": False}
    for table, values in more.items():
        tables[table] = tables[table] + values if isinstance(values, list) else tables[table] | values
    return taishin.assess(folder / "model.ifc", taishin.Settings(**tables))


def show(title, name, result):
    print(f"{title}, {result.building.weight_kn:.0f} kN")
    for limit_name, theirs in zip(("damage", "function", "safety"), THESIS[name], strict=True):
        if limit := getattr(result.cases[0].limits, limit_name):
            ours = f"{limit.multiplier:5.2f} ({100 * limit.sd_m:5.2f} cm)"
            thesis = f"{theirs[0]:5.2f} ({theirs[1]:5.2f} cm)"
            print(f"  {limit_name:9}{ours}  thesis {thesis}  Fh {limit.fh:.2f}  {limit.cause}")


def main():
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        results = {name: rate_as_in_the_thesis(name, folder) for name in THESIS}
        for name, result in results.items():
            show(name, name, result)
        bare, walled = (results[name].building for name in ("bare", "slit"))
        walls_kpa = (walled.weight_kn - bare.weight_kn) / sum(storey.floor_area_m2 for storey in bare.storeys)
        heavier = rate_as_in_the_thesis("bare", folder, loads={"finishes_kpa": 1.5 + walls_kpa})
        show("bare, as heavy as the others", "bare", heavier)
        for name in ("monolithic", "slit"):
            show(
                f"{name}, with no shear failure",
                name,
                rate_as_in_the_thesis(name, folder, **NO_SHEAR_FAILURE),
            )


if __name__ == "__main__":
    main()
