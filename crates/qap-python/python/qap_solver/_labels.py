"""The labels of facilities, locations or nodes."""

import difflib
import operator
import re
from collections import Counter
from collections.abc import Hashable, Iterable, Mapping, Sequence
from functools import cached_property
from typing import Any

from ._arrays import is_from

# Characters that UTF-8, SVG or a line of CSV cannot hold.
UNPRINTABLE = re.compile(r"[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


class Labels:
    """Distinct labels in order. Things without labels have their indices."""

    def __init__(
        self, kind: str, labels: Sequence[Hashable], names: Sequence[str] | None = None
    ) -> None:
        self.kind = kind
        self.all = labels
        #: The text that stands for each label in messages and files, unless the labels are indices.
        self.names = names
        if names is not None or isinstance(labels, range):
            return
        if len(self._indices) < len(labels):
            twice, _ = Counter(labels).most_common(1)[0]
            raise ValueError(f"the {kind} {twice!r} is given twice; rename one")
        self.names = distinct_names(labels)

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

    def name(self, index: int) -> str:
        return str(index) if self.names is None else self.names[index]

    def of_name(self, name: str) -> Hashable:
        """The label that a name in an answer stands for. An empty name stands for `None`."""
        if not name:
            return None
        if self.names is None:
            return int(name)
        return name if self.names is self.all else self._by_name[name]

    @cached_property
    def _by_name(self) -> dict[str, Hashable]:
        return dict(zip(self.names or (), self.all, strict=True))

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


def distinct_names(labels: Sequence[Hashable]) -> list[str]:
    """A printable text for each of some distinct labels. Of `5` and `"5"`, the latter gets quotes."""

    def printable(label: Hashable) -> str:
        text = str(label)
        return text if text.strip() and not UNPRINTABLE.search(text) else ascii(text)

    names = [printable(label) for label in labels]
    if len(set(names)) < len(names):
        taken: set[str] = set()
        for index in sorted(range(len(names)), key=lambda index: isinstance(labels[index], str)):
            name = repr(names[index]) if names[index] in taken else names[index]
            while name in taken:
                name += "'"
            names[index] = name
            taken.add(name)
    return names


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
