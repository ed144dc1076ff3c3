"""Runs as the result records them."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from taishin.analysis.arrays import Floats
from taishin.analysis.assessment import Spectrum
from taishin.analysis.code.storey_shear import sum_from_top
from taishin.analysis.criteria import Site
from taishin.analysis.history.checks import check_run, member_ductility
from taishin.analysis.history.record import Check, ElementPeak, Energy, Run, StoreyEnvelope, Trace
from taishin.analysis.history.running import Shaken
from taishin.analysis.history.shaking import Shaking
from taishin.analysis.motions.spectra import response_spectrum
from taishin.analysis.rating.push import LAST_DRIFT, Loaded, unit_vector

TRACE_STRETCHES = 250
"""Each keeps the instants at which its series are least and greatest."""


def summarise_run(
    loaded: Loaded, shaking: Shaking, direction_deg: float, shaken: Shaken, site: Site, spectrum: Spectrum
) -> Run:
    frame, applied = loaded.hinged.frame, shaking.motion.scaled(shaking.scale)
    checks = tuple(check_run(loaded, shaken, shaking.level, site))
    inertia = shaken.accelerations * shaken.masses[:, None]
    shears = -sum_from_top(inertia[:, 1:].transpose(1, 0, 2)).transpose(1, 0, 2)
    ductility = np.zeros(len(frame.floors))
    np.maximum.at(ductility, frame.member_storeys, member_ductility(frame, shaken))
    drifts = shaken.gauge.largest_by_storey(shaken.drifts)
    by_storey = np.transpose(
        [
            drifts,
            _peaks(shears),
            _peaks(shaken.accelerations[:, 1:]),
            _peaks(shaken.sways[:, 1:]),
            ductility,
            shaken.residual,
        ]
    )
    work = shaken.work
    run = Run(
        motion=applied.name,
        across=shaking.across.name if shaking.across else None,
        level=shaking.level,
        direction_deg=float(direction_deg),
        scale=float(shaking.scale),
        pga_ms2=applied.peak_acceleration,
        pgv_ms=applied.peak_velocity,
        duration_s=round(shaken.step * (len(shaken.grounds) - 1), 6),
        step_s=shaken.step,
        outcome=shaken.outcome,
        passed=shaken.outcome == "finished" and all(check.passed for check in checks),
        max_drift=float(drifts.max()),
        max_roof_displacement_m=float(_peaks(shaken.motions[..., :2])[-1] / 1000),
        residual_drift=float(shaken.residual.max()),
        max_ductility=float(ductility.max()),
        max_base_shear_kn=float(_peaks(shears)[0] / 1000),
        max_isolator_displacement_m=float(shaken.isolator_moves.max() / 1000) if loaded.layer else None,
        checks=checks,
        storeys=tuple(
            StoreyEnvelope(
                drift=drift,
                shear_kn=shear / 1000,
                acceleration_ms2=acceleration / 1000,
                displacement_m=sway / 1000,
                ductility=round(own, 3),
                residual_drift=residual,
            )
            for drift, shear, acceleration, sway, own, residual in by_storey.tolist()
        ),
        spectrum_ms2=tuple(np.round(response_spectrum(applied, spectrum.period_s), 5).tolist()),
        trace=_trace(shaken, shears[:, 0], unit_vector(direction_deg), loaded.layer is not None),
        energy=Energy(
            input_kj=work.input / 1e6,
            kinetic_kj=work.kinetic / 1e6,
            damping_kj=work.damping / 1e6,
            members_kj=(work.structure - shaken.in_dampers) / 1e6,
            devices_kj=(work.isolators + shaken.in_dampers) / 1e6,
            error=shaken.imbalance,
        ),
    )
    return _fallen(run, frame.building.elevations[1:]) if run.outcome == "collapse" else run


def _fallen(run: Run, elevations: Sequence[float]) -> Run:
    """With the drift that counts as a collapse, lest the little that it leant before be read as a pass."""
    run = replace(
        run, max_drift=max(run.max_drift, LAST_DRIFT), residual_drift=max(run.residual_drift, LAST_DRIFT)
    )
    if not run.fell_at_once:
        return run
    checks = (
        Check(criterion=own.criterion, value=LAST_DRIFT, limit=own.limit, passed=False)
        if own.criterion in ("storey_drift", "resultant_drift")
        else replace(own, passed=False)
        for own in run.checks
    )
    storeys = tuple(
        replace(own, drift=LAST_DRIFT, residual_drift=LAST_DRIFT, displacement_m=LAST_DRIFT * height / 1000)
        for own, height in zip(run.storeys, elevations, strict=True)
    )
    return replace(
        run, checks=tuple(checks), storeys=storeys, max_roof_displacement_m=storeys[-1].displacement_m
    )


def element_peaks(loaded: Loaded, runs: Sequence[Shaken]) -> tuple[ElementPeak, ...]:
    building, found = loaded.hinged.building, dict[str, Floats]()
    members = np.max(
        [(own.worst.ductility.max(axis=1), own.worst.failure.max(axis=1)) for own in runs], axis=0
    )
    for pieces, values in zip(loaded.hinged.frame.identities, members.T, strict=True):
        for piece in pieces:
            found[piece.guid] = np.maximum(found.get(piece.guid, 0.0), values)
    peaks = [
        ElementPeak(guid=guid, ductility=round(float(ductility), 3), use=round(float(use), 3))
        for guid, (ductility, use) in found.items()
    ]
    moves = np.max([np.concatenate([own.isolator_moves, own.strokes]) for own in runs], axis=0)
    limits = np.concatenate([loaded.layer.limits if loaded.layer else [], loaded.dampers.limits])
    for device, moved, limit in zip(building.devices, moves.tolist(), limits.tolist(), strict=True):
        use = round(moved / limit, 3) if np.isfinite(limit) else None
        peaks.append(
            ElementPeak(guid=device.identity.guid, ductility=None, use=use, displacement_mm=round(moved, 2))
        )
    return tuple(peak for peak in peaks if peak.guid)


def _peaks(vectors: Floats) -> Floats:
    """Of their lengths, over time."""
    return np.asarray(np.linalg.norm(vectors, axis=-1).max(axis=0))


def _trace(shaken: Shaken, base_shears: Floats, direction: Floats, is_isolated: bool) -> Trace:
    series = (
        np.array([shaken.grounds, shaken.motions[:, -1, :2], base_shears, shaken.motions[:, 0, :2]])
        @ direction
    )
    kept = {0, series.shape[1] - 1}
    for stretch in np.array_split(np.arange(series.shape[1]), min(TRACE_STRETCHES, series.shape[1])):
        own = series[:, stretch]
        kept.update(stretch[[*own.argmin(axis=1), *own.argmax(axis=1)]].tolist())
    instants = np.array(sorted(kept))
    ground, roof, shear, isolator = (tuple(own) for own in np.round(series[:, instants] / 1000, 5).tolist())
    return Trace(
        time_s=tuple(np.round(instants * shaken.step, 4).tolist()),
        ground_ms2=ground,
        roof_m=roof,
        base_shear_kn=shear,
        isolator_m=isolator if is_isolated else (),
    )
