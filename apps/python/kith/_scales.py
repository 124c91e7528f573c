"""The scales that auto tried."""

from typing import Any


def chosen_scale(details: dict[str, Any]) -> dict[str, Any]:
    """The entry of `scales` that a result has, or nothing if it is not auto's."""
    if "chosen_scale" in details:  # pickles of releases 1.1 and 1.2 lack it
        return dict(details["scales"][details["chosen_scale"]])
    alike = (
        scale
        for scale in details.get("scales", [])
        if scale["description_length"] == details["description_length"]
    )
    return max(alike, key=lambda scale: scale.get("offered", False), default={})
