"""Where a building that has no isolators drawn would have them."""

import math

from taishin.analysis.building import Building, Identity, Isolator
from taishin.analysis.design.isolators import SAME_BEARING
from taishin.analysis.idealisation.walling import Walling
from taishin.analysis.walls.finding import find_panels


def under_the_feet(building: Building) -> list[tuple[Isolator, set[Identity]]]:
    """One under each column and each end of a bearing wall, with the elements that stand on it."""

    walling = Walling.of(building, find_panels(building))
    joints = walling.building.joints
    feet = [
        (building.joints[own.start], own.identities)
        for own in building.columns
        if building.joints[own.start].level == 0
    ]
    columns = len(feet)
    feet += [
        (joints[joint], pier.panel.wall.identities)
        for pier in walling.piers
        if pier.bears and pier.panel.wall.storey == 0
        for joint in pier.feet
    ]
    found: list[tuple[Isolator, set[Identity]]] = []
    for number, (joint, pieces) in enumerate(feet):
        place = joint.x, joint.y
        shared = next((names for own, names in found if math.dist(own.place, place) < SAME_BEARING), None)
        if shared is None:
            found.append((Isolator(place=place, identity=Identity(name=pieces[0].name)), set(pieces)))
        elif number < columns:
            shared.update(pieces)
    return found
