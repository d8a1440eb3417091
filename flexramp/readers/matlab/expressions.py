"""The value of a MATLAB expression. Every value is a two-dimensional array, as in MATLAB."""

import math
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass

import numpy as np

from flexramp.readers import limits
from flexramp.readers.matlab.tokens import Token

Value = np.ndarray
_END = Token("sign", "")
_CONSTANTS = {"Inf": np.inf, "inf": np.inf, "NaN": np.nan, "nan": np.nan, "pi": np.pi, "true": True, "false": False}
_OF_EACH_ELEMENT: dict[str, Callable[[Value], Value]] = {
    **{name: getattr(np, name) for name in ("sqrt", "sin", "cos", "tan", "abs", "exp", "log", "floor", "ceil")},
    "acos": np.arccos,
    "asin": np.arcsin,
    "atan": np.arctan,
    "isinf": np.isinf,
    "isnan": np.isnan,
}
# From the loosest binding to the tightest. A range and the powers have rules of their own.
_LEVELS: tuple[dict[str, Callable[[Value, Value], Value]], ...] = (
    {"|": np.logical_or, "||": np.logical_or},
    {"&": np.logical_and, "&&": np.logical_and},
    {"==": np.equal, "~=": np.not_equal, "<": np.less, "<=": np.less_equal, ">": np.greater, ">=": np.greater_equal},
    {"+": np.add, "-": np.subtract},
    {"*": np.multiply, "/": np.divide, ".*": np.multiply, "./": np.divide},
)
_SUMS = 3
_DECIMAL_COMMA = re.compile(r"(?m)^(?=[^\n]*\d,\d)(?=[^\n]*\d[ \t]+\d)[^\n]*")


class Unknown(Exception):
    """Why a value cannot be worked out. It is also kept in place of that value."""

    def __init__(self, cause: str, row: int | None = None) -> None:
        super().__init__(cause)
        self.row = row


@dataclass
class Budget:
    """How many more numbers a file may make, so that no file can fill the memory."""

    left: float = limits.CASE_NUMBERS

    def charge(self, count: float) -> None:
        if not count <= self.left:
            raise Unknown(f"it makes more than {limits.CASE_NUMBERS:,} numbers")
        self.left -= max(count, 0)


class Expression:
    """Reads `tokens` from left to right. With `pads`, a matrix's short rows are filled with zeros."""

    def __init__(
        self, tokens: list[Token], variables: Mapping[str, Value | Unknown], budget: Budget, *, pads: bool = False
    ) -> None:
        self.tokens, self.variables, self.budget, self.pads = tokens, variables, budget, pads
        self.position = 0
        self.in_matrix = False
        self.last_index: int | None = None  # What `end` stands for.

    def value(self) -> Value:
        found = self._binary()
        self._expect("")
        return found

    def places(self, shape: tuple[int, ...]) -> list[np.ndarray]:
        """The tokens as subscripts in brackets: from zero, for each dimension or for the elements in order."""
        found = self._subscripts(shape)
        self._expect("")
        return found

    def _peek(self, ahead: int = 0) -> Token:
        return self.tokens[self.position + ahead] if self.position + ahead < len(self.tokens) else _END

    def _take(self, *signs: str) -> str | None:
        token = self._peek()
        if token.kind != "sign" or token.text not in signs:
            return None
        self.position += 1
        return token.text

    def _expect(self, sign: str) -> None:
        if self._take(sign) is None:
            raise self._unexpected()

    def _unexpected(self) -> Unknown:
        text = self._peek().text.strip()
        return Unknown(f"{text[:20]!r} is not understood there" if text else "it is incomplete")

    def _starts_an_element(self) -> bool:
        """In a matrix, 1 -2 and a (1) are two elements each."""
        token = self._peek()
        return (
            self.in_matrix and token.spaced and (token.text == "(" or (token.text in "+-" and not self._peek(1).spaced))
        )

    def _binary(self, level: int = 0) -> Value:
        if level == len(_LEVELS):
            return self._signed(self._power)
        tighter = self._range if level + 1 == _SUMS else lambda: self._binary(level + 1)
        left = tighter()
        while not self._starts_an_element() and (sign := self._take(*_LEVELS[level])):
            right = tighter()
            if (sign == "*" and min(left.size, right.size) > 1) or (sign == "/" and right.size > 1):
                raise Unknown("matrices are not multiplied or divided here")
            left = self._combined(_LEVELS[level][sign], left, right)
        return left

    def _combined(self, operation: Callable[[Value, Value], Value], left: Value, right: Value) -> Value:
        try:
            self.budget.charge(math.prod(np.broadcast_shapes(left.shape, right.shape)))
        except ValueError as error:
            raise Unknown("the sizes of its matrices do not agree") from error
        return operation(left.astype(float), right.astype(float))

    def _range(self) -> Value:
        bounds = [self._binary(_SUMS)]
        while len(bounds) < 3 and self._take(":"):
            bounds.append(self._binary(_SUMS))
        if len(bounds) == 1:
            return bounds[0]
        first, last, step = _scalar(bounds[0]), _scalar(bounds[-1]), _scalar(bounds[1]) if len(bounds) == 3 else 1.0
        count = np.floor((last - first) / step + 1e-9) + 1 if step else 0
        self.budget.charge(count)
        return first + step * np.arange(max(count, 0))[np.newaxis]

    def _signed(self, operand: Callable[[], Value]) -> Value:
        sign = self._take("+", "-", "~", "!")
        if not sign:
            return operand()
        value = self._signed(operand)
        self.budget.charge(value.size)
        return np.logical_not(value) if sign in "~!" else value.astype(float) * (-1 if sign == "-" else 1)

    def _power(self) -> Value:
        value = self._operand()
        while sign := self._take("^", ".^", "'", ".'"):
            if sign.endswith("'"):
                value = value.T
                continue
            exponent = self._signed(self._operand)
            if sign == "^" and max(value.size, exponent.size) > 1:
                raise Unknown("a matrix is not raised to a power here")
            value = self._combined(np.power, value, exponent)
        return value

    def _operand(self) -> Value:
        token = self._peek()
        if self._take("("):
            return self._within(")", self._binary)
        if self._take("["):
            return self._within("]", self._rows, in_matrix=True)
        if token.kind == "sign":
            raise self._unexpected()
        self.position += 1
        if token.kind == "number":
            return np.array([[float(token.text.lower().replace("d", "e"))]])
        if token.kind == "matrix":
            return self._plain_matrix(token.text[1:-1])
        if token.kind == "text":
            raise Unknown("it is text")
        return self._named(token.text)

    def _within(self, closing: str, read: Callable[[], Value], *, in_matrix: bool = False) -> Value:
        outer, self.in_matrix = self.in_matrix, in_matrix
        value = read()
        self.in_matrix = outer
        self._expect(closing)
        return value

    def _named(self, name: str) -> Value:
        has_brackets = self._peek().text == "(" and not self._starts_an_element()
        if name == "end" and self.last_index is not None:
            return np.array([[float(self.last_index)]])
        if name in self.variables:
            if isinstance(value := self.variables[name], Unknown):
                raise Unknown(f"{name} is not known")
            return self._picked(value) if has_brackets else value
        if name in _CONSTANTS and not has_brackets:
            return np.array([[_CONSTANTS[name]]])
        if not has_brackets:
            raise Unknown(f"{name[:40]} is not known")
        self._expect("(")
        outer, self.in_matrix = self.in_matrix, False
        arguments = [self._binary()]
        while self._take(","):
            arguments.append(self._binary())
        self.in_matrix = outer
        self._expect(")")
        return self._called(name, arguments)

    def _called(self, name: str, arguments: list[Value]) -> Value:
        first, count = arguments[0], len(arguments)
        self.budget.charge(first.size)
        if name in _OF_EACH_ELEMENT and count == 1:
            return _OF_EACH_ELEMENT[name](first.astype(float))
        if name == "find" and count == 1:
            found = np.flatnonzero(first.T)[:, np.newaxis] + 1.0
            return found.T if len(first) == 1 else found
        if name == "size" and count == 2 and _scalar(arguments[1]) in {1, 2}:
            return np.array([[float(first.shape[int(_scalar(arguments[1])) - 1])]])
        if name in {"zeros", "ones"} and count == 2:
            rows, columns = (max(_scalar(argument), 0) for argument in arguments)
            self.budget.charge(max(rows, 1) * max(columns, 1))
            return np.full((int(rows), int(columns)), float(name == "ones"))
        raise Unknown(f"the function {name[:40]} is not run")

    def _picked(self, value: Value) -> Value:
        is_whole = [token.text for token in self.tokens[self.position : self.position + 3]] == ["(", ":", ")"]
        places = self._subscripts(value.shape)
        self.budget.charge(math.prod(map(len, places)))
        if len(places) == 2:
            return value[np.ix_(*places)]
        if 1 not in value.shape and len(places[0]) > 1 and not is_whole:
            raise Unknown("a matrix needs a row and a column here")
        picked = value.T.reshape(-1, 1)[places[0]]
        return picked.T if len(value) == 1 and not is_whole else picked

    def _subscripts(self, shape: tuple[int, ...]) -> list[np.ndarray]:
        self._expect("(")
        outer = self.in_matrix, self.last_index
        self.in_matrix, found = False, list[np.ndarray]()
        for length in shape if self._has_two_subscripts() else (math.prod(shape),):
            if found:
                self._expect(",")
            self.last_index = length
            found.append(np.arange(length) if self._take(":") else _from_zero(self._binary(), length))
        self.in_matrix, self.last_index = outer
        self._expect(")")
        return found

    def _has_two_subscripts(self) -> bool:
        depth = 0
        for place in range(self.position, len(self.tokens)):
            text = self.tokens[place].text
            depth += (text in {"(", "["}) - (text in {")", "]"})
            if depth < 0 or (text == "," and not depth):
                return depth == 0
        return False

    def _rows(self) -> Value:
        rows: list[list[Value]] = [[]]
        while self._peek().text != "]":
            if self._take(";", "\n"):
                rows.append([])
            elif not self._take(","):
                if rows[-1] and not self._peek().spaced and self.tokens[self.position - 1].text != ",":
                    raise self._unexpected()
                rows[-1].append(self._binary())
                self.budget.charge(rows[-1][-1].size)
        filled = [parts for row in rows if (parts := [part for part in row if part.size])]
        if any(len({len(part) for part in row}) > 1 for row in filled):
            raise Unknown("the sizes of its matrices do not agree")
        return self._stacked([np.hstack(row) for row in filled])

    def _plain_matrix(self, text: str) -> Value:
        """The quick way, for the thousands of rows of a large case."""
        text = text.replace(";", "\n").replace("\r", " ")
        if "," in text and (mixed := _DECIMAL_COMMA.search(text)):
            raise Unknown(f"{' '.join(mixed[0].split())[:60]!r} seems to have a decimal comma; write a point")
        rows = [cells for line in text.replace(",", " ").split("\n") if (cells := line.split())]
        try:
            return self._stacked([np.array([row], float) for row in rows])
        except ValueError as error:
            raise Unknown(str(error)[:80]) from error

    def _stacked(self, rows: list[Value]) -> Value:
        if not rows:
            return np.zeros((0, 0))
        width = max(row.shape[1] for row in rows)
        short = [number for number, row in enumerate(rows, 1) if row.shape[1] < width]
        if short and not self.pads:
            raise Unknown("it has fewer columns than the others", short[0])
        self.budget.charge(width * sum(map(len, rows)))
        return np.vstack([np.pad(row, ((0, 0), (0, width - row.shape[1]))) for row in rows] if short else rows)


def _scalar(value: Value) -> float:
    if value.size != 1 or not np.isfinite(value).all():
        raise Unknown("one finite number is needed")
    return float(value.item())


def _from_zero(subscript: Value, length: int) -> np.ndarray:
    numbers = np.flatnonzero(subscript.T) + 1 if subscript.dtype == bool else subscript.T.ravel()
    if not ((numbers >= 1) & (numbers <= length) & (numbers % 1 == 0)).all():
        raise Unknown("a subscript is outside its matrix")
    return numbers.astype(int) - 1
