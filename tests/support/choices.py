"""Random choices that Hypothesis makes, so that a failing example comes shrunk."""

import hypothesis
from hypothesis import strategies

from fourfold_dialects.core.limits import reserve_stack

# In a wide range Hypothesis favours small and special numbers. Draws below this bound are spread evenly.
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


def by_profile(*, quick, deep):
    """How much of a costly thing this run does."""
    return deep if is_deep() else quick


def for_all(check, examples, seed=0):
    """Runs `check(draw)` on some examples. `draw(generator, *arguments)` gives a generator `Choices`."""

    @hypothesis.settings(max_examples=max(examples * hypothesis.settings().max_examples // 100, 1))
    @hypothesis.given(strategies.data())
    def run(data):
        # Hypothesis starts with examples that take the first option at nearly every choice. They test
        # little, and would be most of a quick run.
        hypothesis.assume(all(data.draw(strategies.integers(0, _BASE - 1)) for _ in range(2)))
        check(lambda generator, *arguments: data.draw(_generated(generator, arguments)))

    reserve_stack()  # Hypothesis warns if the first project raises the limit while it runs.
    (run if is_deep() else hypothesis.seed(seed)(run))()
