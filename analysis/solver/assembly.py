"""From the displacements to the structure's resisting forces and its tangent, in one compiled pass."""

from taishin.analysis.arrays import Floats, Ints, Record, Records
from taishin.analysis.compiled import kernel
from taishin.analysis.members.element import BASIC, DOFS, respond, update


@kernel
def start_elements(
    elements: Records, states: Records, patches: Records, fibres: Floats, springs: Records
) -> None:
    for index in range(len(elements)):
        respond(elements[index], states[index], patches, fibres, springs)


@kernel
def assemble(
    elements: Records,
    states: Records,
    workspace: Records,
    patches: Records,
    fibres: Floats,
    springs: Records,
    gravity: float,
    displacement: Floats,
    resisting: Floats,
    matrix: Floats,
    diagonal: Ints,
) -> bool:
    """Add every element to `resisting` and `matrix`. False if the hinges of any did not settle."""
    work, settled = workspace[0], True
    for index in range(len(elements)):
        element, state = elements[index], states[index]
        for a in range(BASIC + 2):
            total = 0.0
            for i in range(element["dof_count"]):
                total += element["transform"][a, i] * displacement[element["dofs"][i]]
            work["deformation"][a] = total
        settled &= update(element, state, work, gravity, patches, fibres, springs)
        _scatter(element, state, work, resisting, matrix, diagonal)
    return settled


@kernel
def _scatter(
    element: Record, state: Record, work: Record, resisting: Floats, matrix: Floats, diagonal: Ints
) -> None:
    transform, dofs, product = element["transform"], element["dofs"], work["product"]
    leaning = -state["basic"][0] * element["p_delta"]
    for a in range(BASIC + 2):
        for i in range(DOFS):
            product[a, i] = leaning * transform[a, i] if a >= BASIC else 0.0
    for a in range(BASIC):
        for b in range(BASIC):
            stiffness = state["tangent"][a, b]
            for i in range(DOFS):
                product[a, i] += stiffness * transform[b, i]
    for i in range(element["dof_count"]):
        force = 0.0
        for a in range(BASIC + 2):
            force += transform[a, i] * (state["basic"][a] if a < BASIC else leaning * work["deformation"][a])
        resisting[dofs[i]] += force
        row = diagonal[dofs[i]] - dofs[i]
        for j in range(i + 1):
            entry = 0.0
            for a in range(BASIC + 2):
                entry += transform[a, i] * product[a, j]
            matrix[row + dofs[j]] += entry
