"""The labels of facilities, locations or nodes."""

import difflib
import operator
from collections import Counter
from collections.abc import Hashable, Iterable, Mapping, Sequence
from functools import cached_property
from typing import Any

from ._arrays import is_from


class Labels:
    """Distinct labels in order. Things without labels have their indices."""

    def __init__(self, kind: str, labels: Sequence[Hashable]) -> None:
        self.kind = kind
        self.all = labels
        if not isinstance(labels, range) and len(self._indices) < len(labels):
            twice, _ = Counter(labels).most_common(1)[0]
            raise ValueError(f"the {kind} {twice!r} is given twice; rename one")

    def __len__(self) -> int:
        return len(self.all)

    @cached_property
    def _indices(self) -> dict[Hashable, int]:
        return {label: index for index, label in enumerate(self.all)}

    def __contains__(self, label: object) -> bool:
        return isinstance(label, Hashable) and label in self._indices

    def index(self, what: str, label: Any) -> int:
        """The index of a label that the argument `what` names."""
        if label in self:
            return self._indices[label]
        near = difflib.get_close_matches(str(label), [str(it) for it in self.all[:10_000]], 1)
        example = next((it for it in self.all if [str(it)] == near), self.all[0])
        hint = f"did you mean {example!r}?" if near else f"the first is {example!r}"
        raise ValueError(f"`{what}` names the unknown {self.kind} {label!r}; {hint}")

    def show(self, indices: Iterable[int]) -> str:
        return ", ".join(repr(self.all[it]) for it in indices)

    def spread(self, what: str, given: Any, default: Any) -> list[Any]:
        """A value for each label, from a mapping of some of them or a sequence for all."""
        if not is_mapping(given):
            if len(given) != len(self):
                raise ValueError(
                    f"`{what}` has the wrong shape: {len(given)} entries where there are {len(self)}"
                )
            return list(given)
        values = [default] * len(self)
        for label, value in given.items():
            values[self.index(what, label)] = value
        return values


def is_mapping(thing: object) -> bool:
    return isinstance(thing, Mapping) or is_from("pandas", "Series", thing)


def pairs(what: str, given: Any, firsts: Labels, seconds: Labels) -> list[tuple[int, int]]:
    """The indices of some pairs of labels. A mapping may give several seconds for each first."""
    found = []
    for pair in () if given is None else given.items() if is_mapping(given) else given:
        if isinstance(pair, str) or not hasattr(pair, "__len__") or len(pair) != 2:
            raise ValueError(f"`{what}` must be a mapping or a list of pairs, but has {pair!r}")
        first, second = pair
        is_several = (
            second not in seconds and isinstance(second, Iterable) and not isinstance(second, str)
        )
        index = firsts.index(what, first)
        found += [(index, seconds.index(what, it)) for it in (second if is_several else [second])]
    return found


def whole(what: str, value: Any, least: int = 0) -> int:
    """A count, which may be written as 1e6."""
    try:
        count = operator.index(
            int(value) if isinstance(value, float) and value.is_integer() else value
        )
    except TypeError:
        raise TypeError(f"`{what}` must be a whole number, not {value!r}") from None
    if not least <= count < 2**64:
        raise ValueError(f"`{what}` must be from {least} to 2**64 - 1, not {count}")
    return count
