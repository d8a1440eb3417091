"""A mixed-integer program, collected in named blocks and handed over as one sparse matrix."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse

from flexramp.vocabulary.errors import FlexrampError
from solvers.arrays import Bools, Floats, Ints
from solvers.market import basis
from solvers.market.case import Penalty
from solvers.market.linear import Linear
from solvers.market.solution import Entry

TOLERANCE = 1e-6
_PRICING_ROOM_MW = 1e-4
_LEAST_EXCESS = 1e-4  # Less than this comes from rounding a stored state.


@dataclass(frozen=True, eq=False)
class Block:
    """Like-named constraints. Their first axis runs over `labels`, and `intervals` gives each one's interval."""

    name: str
    labels: Sequence[str]
    intervals: Ints
    rows: Ints  # -1 where no row was needed.
    yields: bool = False  # Where others bind with it, they take as much of the shadow price as they can.
    published: bool = False  # Whether its duals are among the shadow prices.
    noise: float = 0.0  # A dual no larger than this is not published.

    def duals(self, duals: Floats) -> Floats:
        """The rise in cost per unit rise in the limit."""
        return np.append(duals, 0.0)[self.rows]

    def entries(self, values: Floats) -> Iterator[Entry]:
        for place in zip(*np.nonzero(np.abs(values) > TOLERANCE), strict=True):
            yield Entry(self.name, self.labels[place[0]], int(self.intervals[place]), float(values[place]))


@dataclass(frozen=True)
class Matrices:
    cost: Floats
    lower: Floats
    upper: Floats
    integer: Bools
    matrix: sparse.csr_array
    row_lower: Floats
    row_upper: Floats
    revision: int = 0  # How often the coefficients of existing rows have changed.


class Program:
    """Costs are rates, in $/h, so that a dual is a price whatever the interval's length."""

    def __init__(self) -> None:
        # Column 0 is fixed at zero. Unused terms point to it.
        self.lower, self.upper, self.cost, self.pricing_cost = (np.zeros(1) for _ in range(4))
        self.integer = np.zeros(1, bool)
        self.offset = 0.0
        self.blocks: list[Block] = []
        self.column_blocks: list[Block] = []  # Their `rows` are columns.
        self._slacks: list[tuple[Block, Linear]] = []
        self._excesses: list[tuple[Block, Linear]] = []
        self._ceilings: list[int] = []
        self._hints: dict[int, bool] = {}
        self._rows: list[tuple[Ints, Ints, Floats, Floats, Floats]] = []
        self._row_count = self._revision = 0
        self._assembled = 0, sparse.csr_array((0, 1)), np.zeros(0), np.zeros(0)
        self._column_keys, self._row_keys = [np.zeros(1, int)], [np.zeros(0, int)]
        self._unnamed = 0  # Sets of variables since the last block.

    @property
    def size(self) -> tuple[int, int]:
        return self._row_count, self.lower.size

    def variables(
        self,
        lower: ArrayLike,
        upper: ArrayLike,
        cost: ArrayLike = 0.0,
        integer: ArrayLike = False,
        *,
        name: str = "x",
        labels: Sequence[str] | None = None,
        intervals: Ints | None = None,
    ) -> Linear:
        """Where the bounds meet there is no variable, only the constant. `name`, `labels` and `intervals` are as in `Block`."""
        shape = np.broadcast(lower, upper, cost, integer).shape
        low, high, price, whole = (np.full(shape, given) for given in (lower, upper, cost, integer))
        free = high > low
        columns = np.zeros(low.shape, int)
        columns[free] = np.arange(self.lower.size, self.lower.size + free.sum())
        self._unnamed += 1
        position = f"{self._unnamed} after {self.blocks[-1].name if self.blocks else ''}"
        self._column_keys.append(basis.keys(position, None, _intervals(low.shape, None))[free])
        constant = np.where(free, 0.0, low)
        self.offset += float((constant * price).sum())
        if not free.any():
            return Linear.of(constant)
        labels = [str(number + 1) for number in range(shape[0])] if labels is None else labels
        self.column_blocks.append(Block(name, labels, _intervals(shape, intervals), np.where(free, columns, -1)))
        self.lower, self.upper = np.concatenate([self.lower, low[free]]), np.concatenate([self.upper, high[free]])
        self.cost, self.pricing_cost = (np.concatenate([old, price[free]]) for old in (self.cost, self.pricing_cost))
        self.integer = np.concatenate([self.integer, whole[free]])
        return Linear(columns[..., np.newaxis], free[..., np.newaxis].astype(float), constant)

    def slack(
        self,
        name: str,
        labels: Sequence[str],
        upper: Floats,
        penalty: Penalty,
        intervals: Ints | None = None,
        reported: bool = True,
    ) -> Linear:
        """Variables for giving way at a penalty. If `reported`, whatever they take is listed as a relaxation."""
        if not (upper > 0).any():
            return Linear.of(np.zeros(upper.shape))
        first, intervals = self.lower.size, _intervals(upper.shape, intervals)
        slack = self.variables(0.0, upper, penalty.scheduling, name=name, labels=labels, intervals=intervals)
        self.pricing_cost[first:] = np.broadcast_to(penalty.pricing, upper.shape)[upper > 0]
        self._column_keys[-1], self._unnamed = basis.keys(name, labels, intervals)[upper > 0], self._unnamed - 1
        if reported:
            self._slacks.append((Block(name, labels, intervals, np.full(upper.shape, -1)), slack))
        return slack

    def report_excess(self, name: str, labels: Sequence[str], excess: Linear) -> None:
        """Wherever an expression comes out above zero, list it as a relaxation. It constrains nothing."""
        self._excesses.append((Block(name, labels, _intervals(excess.shape, None), np.full(excess.shape, -1)), excess))

    def ceiling(
        self, prices: Floats, where: Bools, name: str = "ceiling", labels: Sequence[str] | None = None
    ) -> Linear:
        """Variables that are zero in the schedule, and offer a little room at `prices` in the pricing run."""
        first = self.lower.size
        room = self.variables(0.0, where * _PRICING_ROOM_MW, prices, name=name, labels=labels)
        self.upper[first:] = 0.0
        self._ceilings += range(first, self.lower.size)
        return room

    def constrain(
        self,
        name: str,
        labels: Sequence[str],
        expression: Linear,
        lower: ArrayLike = -np.inf,
        upper: ArrayLike = np.inf,
        *,
        where: ArrayLike = True,
        penalty: Penalty | None = None,
        intervals: Ints | None = None,
        slack: Linear | None = None,
        yields: bool = False,
        published: bool = False,
        noise: float = 0.0,
        always: bool = False,
    ) -> Block:
        """lower <= expression <= upper. Rows that cannot bind are left out, unless they are wanted `always`.

        With a `penalty` it may give way. So it may with a `slack` that other rows share, which is added to it.
        """
        low, high = np.subtract(lower, expression.constant), np.subtract(upper, expression.constant)
        least, most = self._range(expression) if np.any(where) else (low, high)
        short, over = np.logical_and(where, least < low - 1e-9), np.logical_and(where, most > high + 1e-9)
        needed = np.broadcast_to(np.asarray(where, bool), short.shape) if always else short | over
        if slack is not None:
            expression += slack
        elif penalty and needed.any():
            expression += self.slack(f"{name}_short", labels, np.where(short, np.inf, 0.0), penalty, intervals)
            expression -= self.slack(f"{name}_over", labels, np.where(over, np.inf, 0.0), penalty, intervals)
        elif (impossible := needed & ((most < low - TOLERANCE) | (least > high + TOLERANCE))).any():
            place = np.argwhere(impossible)[0]
            raise FlexrampError(f"the inputs contradict each other: {name} cannot hold for {labels[place[0]]}")
        rows, count = np.full(expression.shape, -1), int(np.count_nonzero(needed))
        rows[needed] = np.arange(self._row_count, self._row_count + count)
        self._row_count += count
        weights = expression.weights[needed]
        term_rows, slots = np.nonzero(weights)
        columns = expression.columns[needed][term_rows, slots]
        self._rows.append((rows[needed][term_rows], columns, weights[term_rows, slots], low[needed], high[needed]))
        self.blocks.append(Block(name, labels, _intervals(expression.shape, intervals), rows, yields, published, noise))
        self._row_keys.append(basis.keys(name, labels, self.blocks[-1].intervals)[needed])
        self._unnamed = 0
        return self.blocks[-1]

    def revise(self, block: Block, added: Linear, widened_by: Floats | float = 0.0) -> None:
        """Add an expression to each of a block's rows, and move both of its limits outwards by `widened_by`."""
        problem, position, present = self.matrices(), self.blocks.index(block), block.rows >= 0
        (rows, columns, weights, low, high), own, matrix = self._rows[position], block.rows[present], problem.matrix
        low, high = low - (added.constant + widened_by)[present], high - (added.constant - widened_by)[present]
        term_rows, slots = np.nonzero(more := added.weights[present])
        if term_rows.size:
            terms = own[term_rows], added.columns[present][term_rows, slots], more[term_rows, slots]
            rows, columns, weights = (np.r_[old, new] for old, new in zip((rows, columns, weights), terms, strict=True))
            matrix = matrix + sparse.csr_array((terms[2], terms[:2]), matrix.shape)
            self._revision += 1
        self._restate(block, (rows, columns, weights, low, high), matrix)

    def drop_lower_limits(self, block: Block, where: Bools) -> None:
        rows, columns, weights, low, high = self._rows[self.blocks.index(block)]
        low = np.where(where[block.rows >= 0], -np.inf, low)
        self._restate(block, (rows, columns, weights, low, high), self.matrices().matrix)

    def _restate(
        self, block: Block, stated: tuple[Ints, Ints, Floats, Floats, Floats], matrix: sparse.csr_array
    ) -> None:
        """Replace a block's entries and limits. `matrix` is the whole program's, with those entries."""
        problem, own = self.matrices(), block.rows[block.rows >= 0]
        row_lower, row_upper = problem.row_lower.copy(), problem.row_upper.copy()  # Earlier problems keep theirs.
        *_, row_lower[own], row_upper[own] = stated
        self._rows[self.blocks.index(block)] = stated
        self._assembled = len(self._rows), matrix, row_lower, row_upper

    def padded(self, by_column: np.ndarray) -> np.ndarray:
        """With zeros for the columns that have been added since."""
        return np.pad(by_column, (0, self.lower.size - by_column.size))

    def rows_named(self, *prefixes: str) -> Bools:
        return self.rows_of(block for block in self.blocks if block.name.startswith(prefixes))

    def published_rows(self) -> Bools:
        return self.rows_of(block for block in self.blocks if block.published)

    def rows_of(self, blocks: Iterable[Block]) -> Bools:
        found = np.zeros(self._row_count, bool)
        for block in blocks:
            found[block.rows[block.rows >= 0]] = True
        return found

    def block_of_rows(self) -> Ints:
        return np.repeat(np.arange(len(self._row_keys)), [keys.size for keys in self._row_keys])

    def keys(self) -> tuple[Ints, Ints]:
        """What each column and each row stands for, as numbers that mean the same in a similar program."""
        return np.concatenate(self._column_keys), np.concatenate(self._row_keys)

    def _range(self, expression: Linear) -> tuple[Floats, Floats]:
        columns, weights = np.where(expression.weights == 0, 0, expression.columns), expression.weights
        ends = weights * self.lower[columns], weights * self.upper[columns]
        return np.einsum("...k->...", np.minimum(*ends)), np.einsum("...k->...", np.maximum(*ends))

    def violations(self, block: Block, solution: Floats) -> Floats:
        """How far each of a block's rows is outside its limits."""
        rows, columns, weights, low, high = self._rows[self.blocks.index(block)]
        present, excess = block.rows >= 0, np.zeros(block.rows.shape)
        activity = np.bincount(
            rows - block.rows[present].min(initial=self._row_count), weights * solution[columns], low.size
        )
        excess[present] = np.maximum(activity - high, low - activity)
        return excess

    def require_integer(self, variables: Linear, where: Bools, likely: Bools | None = None) -> bool:
        """Returns whether that is news for any of them. `likely` are values for the search to try first."""
        used = variables.weights[where] != 0
        columns = variables.columns[where][used]
        if likely is not None:
            self._hints |= zip(columns.tolist(), likely[where][used.any(axis=-1)].tolist(), strict=True)
        news = not self.integer[columns].all()
        self.integer[columns] = True
        return news

    def hints(self) -> Floats:
        """NaN where there is none."""
        hints = np.full(self.lower.size, np.nan)
        hints[list(self._hints)] = list(self._hints.values())
        return hints

    def matrices(self) -> Matrices:
        """Rows that an earlier call has assembled are not assembled again."""
        blocks, matrix, low, high = self._assembled
        matrix = sparse.csr_array((matrix.data, matrix.indices, matrix.indptr), (low.size, self.lower.size))
        if fresh := self._rows[blocks:]:
            rows, columns, weights, lows, highs = (np.concatenate(part) for part in zip(*fresh, strict=True))
            added = sparse.csr_array((weights, (rows - low.size, columns)), (lows.size, self.lower.size))
            matrix, low, high = sparse.vstack([matrix, added], "csr"), np.r_[low, lows], np.r_[high, highs]
            self._assembled = len(self._rows), matrix, low, high
        return Matrices(self.cost, self.lower, self.upper, self.integer, matrix, low, high, self._revision)

    def relaxed_columns(self, solution: Floats) -> Bools:
        """The slacks in use whose pricing penalty differs from their scheduling one."""
        return (solution > TOLERANCE) & (self.pricing_cost != self.cost)

    def outpriced_columns(self, problem: Matrices, duals: Floats) -> Bools:
        """The slacks and ceilings that these duals value above their pricing cost."""
        two_prices = (self.pricing_cost != self.cost) | self._ceiling_columns()
        outpriced: Bools = two_prices & (duals @ problem.matrix > self.pricing_cost + TOLERANCE)
        return outpriced

    def for_pricing(self, problem: Matrices, solution: Floats, columns: Bools) -> Matrices:
        """Those columns get just enough room past the schedule to decide a price that it leaves open.

        A ceiling or a slack in use has its pricing cost. An unused slack's room is free, so that a limit which
        holds is worth what more room would save, and no penalty.
        """
        ceiling = self._ceiling_columns()
        cost = np.where(ceiling | (solution > TOLERANCE), self.pricing_cost, 0.0)
        upper = np.minimum(np.where(ceiling, np.inf, problem.upper), solution + _PRICING_ROOM_MW)
        return replace(
            problem, cost=np.where(columns, cost, problem.cost), upper=np.where(columns, upper, problem.upper)
        )

    def _ceiling_columns(self) -> Bools:
        found = np.zeros(self.cost.size, bool)
        found[self._ceilings] = True
        return found

    def relaxations(self, solution: Floats) -> list[Entry]:
        found = [entry for block, slack in self._slacks for entry in block.entries(slack.value(solution))]
        for block, excess in self._excesses:
            values = excess.value(solution)
            found += block.entries(np.where(values > _LEAST_EXCESS, values, 0.0))
        return found


def _intervals(shape: tuple[int, ...], given: Ints | None) -> Ints:
    return _along_second_axis(shape) if given is None else np.broadcast_to(given, shape)


@lru_cache(256)
def _along_second_axis(shape: tuple[int, ...]) -> Ints:
    return np.broadcast_to(np.arange(shape[1]).reshape(-1, *[1] * (len(shape) - 2)), shape)
