"""Refuse a building that cannot be made into a model, and say why."""

import math

from taishin.analysis.building import Building
from taishin.analysis.errors import InputError


def check_building(building: Building) -> None:
    joints, elevations = building.joints, building.elevations
    if not building.storeys or min(storey.height for storey in building.storeys) <= 0:
        raise InputError("The building needs at least one storey, and each needs a height above 0.")
    for member in building.members:
        name = member.identity.name or f"from joint {member.start} to joint {member.end}"
        if not (0 <= member.start < len(joints) and 0 <= member.end < len(joints)):
            raise InputError(f"Member {name} ends at a joint that the building does not have.")
        if math.dist(*((joints[at].x, joints[at].y, joints[at].z) for at in (member.start, member.end))) < 1:
            raise InputError(f"Member {name} has no length.")
        if min(member.shape.width, member.shape.depth, member.concrete.fc) <= 0:
            raise InputError(f"Member {name} needs a size and a concrete strength above 0.")
    if not any(joint.level == 0 for joint in joints):
        raise InputError("No joint of the building is at level 0, so nothing holds it to the ground.")
    for level, storey in enumerate(building.storeys, 1):
        middle = (elevations[level - 1] + elevations[level]) / 2
        if not any(joints[column.start].z < middle <= joints[column.end].z for column in building.columns):
            raise InputError(
                f"Storey {storey.name} has no columns. Taishin rates frames of columns and beams."
            )
        if not any(joint.level == level for joint in joints):
            raise InputError(f"No member meets the floor on top of storey {storey.name}.")
