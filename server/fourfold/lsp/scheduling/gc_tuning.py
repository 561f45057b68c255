"""Runs the cycle collector between messages, so that no keystroke pays for a walk over all trees."""

import gc

MIN_YOUNG_TO_COLLECT = 3_000
MAX_YOUNG_TO_COLLECT = 30_000
_AUTOMATIC_THRESHOLD = 2_000_000


class Collector:
    """Freezes the objects that survive, and scans them again when idle or once they have grown by half."""

    def __init__(self) -> None:
        gc.set_threshold(_AUTOMATIC_THRESHOLD)
        gc.freeze()
        self._live = gc.get_freeze_count()
        self._unexamined = 0
        self._deferred = 0

    @property
    def wants_pause(self) -> bool:
        return self._unexamined > self._live // 8

    def collect_young(self) -> None:
        young = gc.get_count()[0]
        if young < MIN_YOUNG_TO_COLLECT:
            return
        if young < MAX_YOUNG_TO_COLLECT:
            young = max(young - gc.collect(1), 0)
        gc.freeze()
        if young > 2 * self._live:
            self._live += young  # The first analysis of a large file, which leaves little garbage.
        else:
            self._unexamined += young
            # While each keystroke rebuilds a whole file, a walk after each would double its cost.
            self._deferred += young * 7 // 8 if young >= MAX_YOUNG_TO_COLLECT else 0
        if self._unexamined - self._deferred > self._live // 2:
            self.collect()

    def collect(self) -> None:
        gc.unfreeze()
        gc.collect()
        gc.freeze()
        self._live, self._unexamined, self._deferred = gc.get_freeze_count(), 0, 0
