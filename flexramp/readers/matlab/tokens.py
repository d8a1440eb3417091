"""MATLAB text as statements, each a list of tokens."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

_BLOCK_COMMENT = re.compile(r"(?ms)^[ \t]*[%#]\{[ \t]*$.*?(?:^[ \t]*[%#]\}[ \t]*$|\Z)")
# After a value, an apostrophe is a transpose.
_NOT_CODE = re.compile(r"""(?P<text>(?<![\w)\]}.'])'(?:[^'\n]|'')*'|"[^"\n]*")|(?P<continued>\.\.\..*\n?)|[%#].*""")
_CONTINUED = "\r"  # Stands for a line break that is only white space, so that lines can still be counted.
_NUMBER = r"(?:[0-9]+(?:\.(?![*/^'])[0-9]*)?|\.[0-9]+)(?:[eEdD][+-]?[0-9]+)?"
_TOKEN = re.compile(
    rf"(?P<space>[^\S\n]*)(?:(?P<matrix>\[(?:[-+0-9.eE,;\s]++|[Ii]nf)*+\])|(?P<number>{_NUMBER})"
    r"|(?P<name>[A-Za-z_]\w*(?:\.[A-Za-z_]\w*)*)|(?P<text>\"[0-9]*\")|(?P<sign>\.[*/^']|[=~!<>]=|&&|\|\||\S|\n))"
)
_SIGNED_APART = re.compile(r"[+-](?:\s|[+-])|[0-9.f][+-]")  # 1 - 2 and 1-2 are sums, where 1 -2 is two numbers.


@dataclass(frozen=True)
class Token:
    kind: str  # number, name, text, sign, or matrix for a whole one of plain numbers.
    text: str
    spaced: bool = False  # Whether white space comes before it, which parts the elements of a matrix.


@dataclass(frozen=True)
class Statement:
    line: int
    tokens: list[Token]

    def __str__(self) -> str:
        text = "".join(" " * token.spaced + token.text[:60] for token in self.tokens[:60])
        return " ".join(text.split())[:60]


def statements(text: str) -> Iterator[Statement]:
    code = _code(text)
    tokens: list[Token] = []
    line, first_line, depth, position = 1, 1, 0, 0
    while found := _TOKEN.match(code, position):
        kind = str(found.lastgroup)
        word, position = found[kind], found.end()
        if kind == "matrix" and _SIGNED_APART.search(word):
            kind, word, position = "sign", "[", found.start("matrix") + 1
        line += found["space"].count(_CONTINUED)
        first_line = first_line if tokens else line
        line += word.count("\n") + word.count(_CONTINUED)
        if kind == "sign":
            depth = max(depth + (word in "([{") - (word in ")]}"), 0)
        if kind == "sign" and word in ";,\n" and not depth:
            if tokens:
                yield Statement(first_line, tokens)
            tokens = []
        else:
            tokens.append(Token(kind, word, bool(found["space"])))
    if tokens:
        yield Statement(first_line, tokens)


def _code(text: str) -> str:
    """Without comments, and without any quoted text but a number, as in version = '2'."""

    def kept(found: re.Match[str]) -> str:
        if found["text"]:
            return f'"{found[0][1:-1]}"' if re.fullmatch("[0-9]{1,9}", found[0][1:-1]) else '""'
        return _CONTINUED if found["continued"] else ""

    text = re.sub(r"\r\n?", "\n", text).rstrip("\x1a")
    return _NOT_CODE.sub(kept, _BLOCK_COMMENT.sub(lambda found: "\n" * found[0].count("\n"), text))
