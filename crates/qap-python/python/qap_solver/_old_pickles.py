"""Opening the results that earlier releases pickled."""

from typing import Any


def upgraded(state: dict[str, Any]) -> dict[str, Any]:
    """The state of a result, with the attributes that it lacks.

    An old result held its `_start` and worked out its moves on demand. The solver cannot be asked for
    those, because the problem was never pickled.
    """
    if "_start" not in state:
        return state
    state = dict(state)
    facilities, locations = state["_facilities"], state["_locations"]
    permutation = state["permutation"].tolist()
    start = [index if index < len(locations) else -1 for index in state.pop("_start") or ()]
    label = [*locations, None]
    moved = zip(facilities, start, permutation, strict=False)
    taken = set(permutation)
    empty = [location for index, location in enumerate(locations) if index not in taken]
    left_over = [node for node, index in zip(facilities, permutation, strict=True) if index < 0]
    unknown = ("kernel", "start_cost", "saving", "saving_percent", "unlimited", "placement_cost")
    return {
        **dict.fromkeys(unknown),
        "notes": [],
        "warnings": [],
        "costliest_pairs": [],
        "_moved": {name: (label[old], label[new]) for name, old, new in moved if old != new},
        "_empty_locations": empty,
        "_unmatched": (left_over, empty),
        **state,
    }
