"""A MATLAB function or script, followed one statement at a time."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal

import numpy as np

from flexramp.readers.matlab.expressions import Budget, Expression, Unknown, Value
from flexramp.readers.matlab.tokens import Statement, Token, statements

_BLOCKS = ("for", "parfor", "while", "switch", "try")
_ENDS = ("end", "endif", "endfor", "endwhile", "endswitch", "endfunction", "end_try_catch")
# A call with brackets cannot change its caller's variables, except these. A bare word may be a script, which can.
_CHANGE_VARIABLES = ("eval", "evalc", "evalin", "assignin", "feval", "load", "run", "source", "clear", "clearvars")
_HARMLESS = ("define_constants", "clc", "close", "format", "warning", "disp", "tic", "toc", "figure", "hold", "grid")
_WITHIN_BLOCKS = ("case", "otherwise", "catch", "break", "continue")
# Of a block: whether its statements are followed, are yet to be chosen, are passed over, or may or may not run.
_State = Literal["taken", "waiting", "passed", "unsure"]


@dataclass
class Script:
    outputs: list[str] = field(default_factory=list)  # Of its function line.
    variables: dict[str, Value | Unknown] = field(default_factory=dict)  # A field is named like mpc.bus.
    set_by: dict[str, list[Statement]] = field(default_factory=dict)
    stopped_at: Statement | None = None  # One that could change any variable.


def follow(text: str, indexes: Mapping[str, Mapping[str, int]], padded: Sequence[str] = ()) -> Script:
    """`indexes` has the functions that name columns, with their results in order. Those names are known throughout.

    The rows of a matrix whose name ends in one of `padded` may differ in length.
    """
    follower = _Follower(indexes, tuple(padded))
    with np.errstate(all="ignore"):
        for number, statement in enumerate(statements(text)):
            if not follower.take(statement, is_first=number == 0):
                break
    return follower.script


class _Follower:
    def __init__(self, indexes: Mapping[str, Mapping[str, int]], padded: tuple[str, ...]) -> None:
        self.indexes, self.padded, self.budget = indexes, padded, Budget()
        names = {name: np.array([[float(n)]]) for columns in indexes.values() for name, n in columns.items()}
        self.script = Script(variables=dict(names))
        self.blocks: list[_State] = []

    def take(self, statement: Statement, *, is_first: bool) -> bool:
        """False if no later statement counts."""
        tokens = statement.tokens
        word = tokens[0].text
        equals = next((n for n, token in enumerate(tokens) if token == Token("sign", "=", token.spaced)), None)
        if word == "function":
            if not is_first and self.script.set_by:
                return False  # A helper, which nothing here calls.
            self.script.outputs = [token.text for token in tokens[1 : equals or 0] if token.kind == "name"]
        elif word in {"if", "elseif", "else", *_BLOCKS, *_ENDS}:
            self._branch(word, tokens[1:])
            if equals and word not in {"for", "parfor"}:  # As in `if x y = 1`, with no comma between.
                self.script.stopped_at = statement
            elif equals:
                self._assign(statement, tokens[1:equals], None)
        elif {"waiting", "passed"} & set(self.blocks):
            pass
        elif equals is not None:
            self._assign(statement, tokens[:equals], tokens[equals + 1 :])
        elif word == "return" and "unsure" not in self.blocks:
            return False
        elif not self._is_harmless(tokens):
            self.script.stopped_at = statement
        return self.script.stopped_at is None

    def _is_harmless(self, tokens: list[Token]) -> bool:
        word = tokens[0].text
        if word in {"clear", "clearvars"}:
            return not self.script.set_by
        if word in {*_HARMLESS, *_WITHIN_BLOCKS} or (len(tokens) == 1 and word in self.script.variables):
            return True
        is_call = tokens[0].kind == "name" and len(tokens) > 2 and (tokens[1].text, tokens[-1].text) == ("(", ")")
        return is_call and not any(token.text in _CHANGE_VARIABLES for token in tokens)

    def _branch(self, word: str, condition: list[Token]) -> None:
        if word in _ENDS:
            del self.blocks[-1:]
        elif word in _BLOCKS:
            self.blocks.append("unsure")
        elif word == "if":
            self.blocks.append(self._chosen(condition))
        elif self.blocks and self.blocks[-1] == "waiting":
            self.blocks[-1] = "taken" if word == "else" else self._chosen(condition)
        elif self.blocks and self.blocks[-1] == "taken":
            self.blocks[-1] = "passed"
        if word == "else" and condition and condition[0].text == "if":
            self._branch("if", condition[1:])

    def _chosen(self, condition: list[Token]) -> _State:
        try:
            value = self._expression(condition).value()
        except (Unknown, RecursionError):
            return "unsure"
        return "taken" if value.size and value.all() else "waiting"

    def _expression(self, tokens: list[Token], *, pads: bool = False) -> Expression:
        return Expression(tokens, self.script.variables, self.budget, pads=pads)

    def _assign(self, statement: Statement, target: list[Token], source: list[Token] | None) -> None:
        if {"waiting", "passed"} & set(self.blocks):
            return
        if not target or (target[0].kind != "name" and target[0].text != "["):
            if not (source is None and target[:1] and target[0].text == "("):
                self.script.stopped_at = statement
                return
            target = target[1:]
        if target[0].text == "[":
            names = [token.text for token in target if token.kind == "name" or token.text == "~"]
            numbers = list(self.indexes.get(source[0].text, {}).values()) if source else []
            for place, name in enumerate(names):
                known = place < len(numbers) and "unsure" not in self.blocks
                self._set(name, np.array([[float(numbers[place])]]) if known else Unknown("it is not run"), statement)
            return
        name = target[0].text
        if isinstance(self.script.variables.get(name), Unknown) and len(target) > 1:
            return  # The first reason stands.
        if len(target) == 1 and source and source[0].text in self.indexes:
            for column, number in self.indexes[source[0].text].items():
                self._set(f"{name}.{column}", np.array([[float(number)]]), statement)
            return
        try:
            self._set(name, self._assigned(name, target[1:], source), statement)
        except Unknown as unknown:
            self._set(name, unknown.with_traceback(None), statement)
        except RecursionError:
            self._set(name, Unknown("it is nested too deeply"), statement)

    def _assigned(self, name: str, subscripts: list[Token], source: list[Token] | None) -> Value:
        if source is None or "unsure" in self.blocks:
            raise Unknown("it is in a loop, or under a condition, that is not followed")
        if len(source) == 1 and source[0].kind == "text" and len(source[0].text) > 2:
            return np.array([[float(source[0].text.strip('"'))]])
        new = self._expression(source, pads=name.endswith(self.padded)).value()
        if not subscripts:
            return new
        old = self.script.variables.get(name)
        if old is None or isinstance(old, Unknown):
            raise Unknown(f"{name} has no value yet")
        places = self._expression(subscripts).places(old.shape)
        self.budget.charge(old.size + np.prod([len(each) for each in places], dtype=float))
        return _without(old, places) if new.shape == (0, 0) else _with(old, places, new)

    def _set(self, name: str, value: Value | Unknown, statement: Statement) -> None:
        for part in [part for part in self.script.variables if part.startswith(f"{name}.")]:
            self.script.variables[part] = Unknown(f"all of {name} is replaced")
            self.script.set_by.setdefault(part, []).append(statement)
        self.script.variables[name] = value
        self.script.set_by.setdefault(name, []).append(statement)


def _with(old: Value, places: list[np.ndarray], new: Value) -> Value:
    wanted = [len(each) for each in places]
    if new.size != 1 and [n for n in new.shape if n != 1] != [n for n in wanted if n != 1]:
        raise Unknown("the sizes of its matrices do not agree")
    changed = old.astype(float)
    where = np.ix_(*places) if len(places) == 2 else np.unravel_index(places[0], old.shape, order="F")
    changed[where] = new.item() if new.size == 1 else new.reshape(wanted)
    return changed


def _without(old: Value, places: list[np.ndarray]) -> Value:
    """Assigning [] takes rows out."""
    if len(places) != 2 or len(set(places[1])) != old.shape[1]:
        raise Unknown("only whole rows are taken out here")
    return np.delete(old, places[0], axis=0)
