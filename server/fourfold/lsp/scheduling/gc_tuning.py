"""Runs the cycle collector between messages, so that no keystroke pays for a walk over all trees."""

import gc

_YOUNG_WORTH_A_LOOK = 3_000
_YOUNG_TOO_MANY_TO_WAIT_FOR = 30_000
_YOUNG_AT_MOST = 2_000_000


class Collector:
    """Survivors are frozen, and looked at again in a pause or once they have grown by half."""

    def __init__(self) -> None:
        gc.set_threshold(_YOUNG_AT_MOST)
        gc.freeze()
        self._live = gc.get_freeze_count()
        self._unexamined = 0
        self._excused = 0

    @property
    def wants_pause(self) -> bool:
        return self._unexamined > self._live // 8

    def tidy(self) -> None:
        young = gc.get_count()[0]
        if young < _YOUNG_WORTH_A_LOOK:
            return
        if young < _YOUNG_TOO_MANY_TO_WAIT_FOR:
            young = max(young - gc.collect(1), 0)
        gc.freeze()
        if young > 2 * self._live:
            self._live += young  # The first analysis of something large, which leaves little behind.
        else:
            self._unexamined += young
            # While each keystroke rebuilds a whole file, a walk after each would double its cost.
            self._excused += young * 7 // 8 if young >= _YOUNG_TOO_MANY_TO_WAIT_FOR else 0
        if self._unexamined - self._excused > self._live // 2:
            self.collect()

    def collect(self) -> None:
        gc.unfreeze()
        gc.collect()
        gc.freeze()
        self._live, self._unexamined, self._excused = gc.get_freeze_count(), 0, 0
