"""The scales that auto tried."""

from typing import Any


def chosen_scale(details: dict[str, Any]) -> dict[str, Any]:
    """The entry of `scales` that a result has, or nothing if it is not auto's."""
    alike = (
        scale
        for scale in details.get("scales", [])
        if scale["description_length"] == details["description_length"]
    )
    return max(alike, key=lambda scale: scale.get("offered", False), default={})
