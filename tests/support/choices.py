"""Random choices that Hypothesis makes, so that a failing example comes shrunk."""

import hypothesis
from hypothesis import strategies

# Hypothesis mixes the larger numbers in the source of every loaded module into its draws. Draws below
# this bound are free of them, so an example does not depend on which tests ran before.
_BASE = 100


class Choices:
    """The part of `random.Random` that the generators use. Each choice shrinks towards the first option."""

    def __init__(self, draw):
        self._draw = draw

    def randrange(self, count):
        if count <= _BASE:
            return self._draw(strategies.integers(0, count - 1))
        blocks = -(-count // _BASE)
        return (self.randrange(blocks) * _BASE + self.randrange(_BASE)) * count // (blocks * _BASE)

    def randint(self, first, last):
        return first + self.randrange(last - first + 1)

    def random(self):
        """Shrinks towards 1, so that `random() < p` shrinks towards false."""
        return (_BASE - 1 - self.randrange(_BASE)) / _BASE

    def choice(self, options):
        return options[self.randrange(len(options))]

    def choices(self, options, k):
        return [self.choice(options) for _ in range(k)]


@strategies.composite
def _generated(draw, generator, arguments):
    return generator(Choices(draw), *arguments)


def is_deep():
    """Whether the run has `--hypothesis-profile deep`."""
    return not hypothesis.settings().derandomize


def for_all(check, examples, seed=0):
    """Runs `check(draw)` on some examples. `draw(generator, *arguments)` gives a generator `Choices`."""

    @hypothesis.settings(max_examples=max(examples * hypothesis.settings().max_examples // 100, 2))
    @hypothesis.given(strategies.data())
    def run(data):
        check(lambda generator, *arguments: data.draw(_generated(generator, arguments)))

    (run if is_deep() else hypothesis.seed(seed)(run))()
