"""The pairs among some names of which one may be a typing error for the other."""

from functools import cache

_MIN_LENGTH = 3
_MAX_LENGTH = 40


class NearNames:
    """Two names are that close only if they agree once a letter is dropped, so those forms are the index."""

    def __init__(self) -> None:
        self.pairs: set[tuple[str, str]] = set()  # each in both orders
        self._by_form: dict[str, list[str]] = {}

    def add(self, name: str) -> None:
        for form in _forms(name):
            others = self._by_form.setdefault(form, [])
            for other in others:
                if is_typing_error(name, other) or is_typing_error(other, name):
                    self.pairs |= {(name, other), (other, name)}
            others.append(name)

    def mistyping(self, spelling: str) -> set[str]:
        """The names that are typing errors for one that need not be among them."""
        close = {name for form in _cached_forms(spelling) for name in self._by_form.get(form, ())}
        return {name for name in close if name != spelling and is_typing_error(name, spelling)}

    def remove(self, name: str) -> None:
        for form in _forms(name):
            others = self._by_form[form]
            others.remove(name)
            for other in others:
                self.pairs -= {(name, other), (other, name)}
            if not others:
                del self._by_form[form]


def _forms(name: str) -> set[str]:
    # Numbered names are all close to each other, and all meant.
    if not _MIN_LENGTH <= len(name) <= _MAX_LENGTH or name[-1].isdigit():
        return set()
    return {name, *(name[:cut] + name[cut + 1 :] for cut in range(len(name)))}


_cached_forms = cache(_forms)  # for the few spellings that are asked about at each edit


def is_typing_error(name: str, spelling: str) -> bool:
    """Whether one name is the other with two letters swapped, or an inner one lost or added.

    Unlike a changed letter (`step`, `stop`) or another ending (`mod`, `mode`), that seldom gives a real word.
    """
    short, long = sorted((name, spelling), key=len)
    cut = next((at for at, letter in enumerate(short) if letter != long[at]), len(short))
    if len(short) == len(long):
        return short[cut + 2 :] == long[cut + 2 :] and short[cut : cut + 2] == long[cut : cut + 2][::-1]
    is_inner = 0 < cut < len(short) or (cut > 0 and long[cut] == long[cut - 1] and long == name)
    return is_inner and short[cut:] == long[cut + 1 :]
