"""GlobalIds that follow from what they identify, so that two runs write the same file."""

import uuid

from ifcopenshell import guid

_NAMESPACE = uuid.UUID("7a15b1e0-5c0d-4f6e-9a37-2f4c8d1b6e90")


def derived_id(*parts: object) -> str:
    return str(guid.compress(uuid.uuid5(_NAMESPACE, "\n".join(map(str, parts))).hex))
