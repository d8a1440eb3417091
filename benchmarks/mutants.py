"""How many small, deliberate faults in the market engine the solvers' own tests catch.

    python -m benchmarks.mutants --count 200 --seed 1

Each fault is put in as its module is imported, in a process of its own, so no file changes. mutmut leaves out
decorated functions and spends many mutants on passing None, which any test kills; these all leave working code.
"""

import argparse
import ast
import copy
import importlib
import multiprocessing.connection
import os
import random
import signal
import sys
from collections import Counter
from collections.abc import Iterator
from importlib.machinery import SourceFileLoader
from pathlib import Path
from types import CodeType
from typing import Any, NamedTuple

import pytest

# The tests that judge each package, the likeliest to fail first. The pipeline's tests are too slow to join them.
TESTS = {
    "solvers/market": [
        "tests/solvers/market",
        "tests/solvers/audit",
        "tests/orchestration/test_opf.py",
        "tests/solvers/real_time",
    ],
    "solvers/real_time": ["tests/solvers/real_time"],
}
MOST_SECONDS = 300  # A run that takes longer is in an endless loop, which counts as caught.

_OPERATORS = [(ast.Add, ast.Sub), (ast.Mult, ast.Div), (ast.BitAnd, ast.BitOr), (ast.And, ast.Or)]
_COMPARISONS = [(ast.Lt, ast.GtE), (ast.Gt, ast.LtE), (ast.Eq, ast.NotEq), (ast.In, ast.NotIn), (ast.Is, ast.IsNot)]
_NAMES = [("min", "max"), ("minimum", "maximum"), ("fmin", "fmax"), ("any", "all"), ("UP", "DOWN")]
SWAPS: dict[Any, Any] = {a: b for pair in (*_OPERATORS, *_COMPARISONS, *_NAMES) for a, b in (pair, pair[::-1])}


class Mutant(NamedTuple):
    path: str
    node: int  # Its place in the walk of the module.


def walk(node: ast.AST) -> Iterator[ast.AST]:
    """Every node but annotations and decorators, which decide no result."""
    yield node
    for field, value in ast.iter_fields(node):
        for child in value if isinstance(value, list) else [value]:
            if isinstance(child, ast.AST) and field not in {"annotation", "returns", "decorator_list"}:
                yield from walk(child)


def mutated(node: ast.AST) -> ast.AST | None:
    """An operator swapped or dropped, a number moved, or a statement left out."""
    new: Any = copy.copy(node)
    match node:
        case ast.BinOp(op=op) | ast.BoolOp(op=op) | ast.AugAssign(op=op) if type(op) in SWAPS:
            new.op = SWAPS[type(op)]()
        case ast.Compare(ops=[op]) if type(op) in SWAPS:
            new.ops = [SWAPS[type(op)]()]
        case ast.UnaryOp(operand=operand):
            new = operand
        case ast.Attribute(attr=name) if name in SWAPS:
            new.attr = SWAPS[name]
        case ast.Name(id=name, ctx=ast.Load()) if name in SWAPS:
            new.id = SWAPS[name]
        case ast.Constant(value=bool(value)):
            new.value = not value
        case ast.Constant(value=int(value) | float(value)):
            new.value = value + 1
        case ast.Expr(value=ast.Call()):
            new = ast.Pass()
        case _:
            return None
    return ast.copy_location(new, node)


def everything() -> list[Mutant]:
    files = sorted(str(file) for package in TESTS for file in Path(package).rglob("*.py"))
    return [Mutant(x, n) for x in files for n, node in enumerate(walk(ast.parse(Path(x).read_text()))) if mutated(node)]


def applied(mutant: Mutant) -> tuple[ast.Module, str]:
    """The module with the fault in it, and the fault in words."""
    tree = ast.parse(Path(mutant.path).read_text())
    target: Any = list(walk(tree))[mutant.node]
    replacement = mutated(target)
    assert replacement is not None

    class Replace(ast.NodeTransformer):
        def visit(self, node: ast.AST) -> Any:
            return replacement if node is target else self.generic_visit(node)

    words = f"{mutant.path}:{target.lineno}: {ast.unparse(target)[:70]}  ->  {ast.unparse(replacement)[:70]}"
    return Replace().visit(tree), words


def run_tests(mutant: Mutant | None, package: str) -> None:
    """In a forked process, which exits with pytest's code."""
    signal.alarm(MOST_SECONDS)
    for stream in (1, 2):
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream)
    original = SourceFileLoader.get_code

    def get_code(loader: SourceFileLoader, name: str) -> CodeType | None:
        if mutant and Path(loader.path) == Path(mutant.path).resolve():
            return compile(applied(mutant)[0], loader.path, "exec")
        return original(loader, name)

    SourceFileLoader.get_code = get_code  # type: ignore[method-assign, assignment]
    os._exit(int(pytest.main([*TESTS[package], "-x", "-q", "-m", "not slow", "-p", "no:cacheprovider", "--tb=no"])))


def judged(mutants: list[Mutant | None], packages: list[str], workers: int) -> Iterator[tuple[int, bool]]:
    """Each mutant's position, and whether the tests failed."""
    context, running = multiprocessing.get_context("fork"), dict[int, tuple[int, Any]]()
    waiting = list(enumerate(zip(mutants, packages, strict=True)))
    while waiting or running:
        while waiting and len(running) < workers:
            position, arguments = waiting.pop(0)
            process = context.Process(target=run_tests, args=arguments)
            process.start()
            running[process.sentinel] = position, process
        for sentinel in multiprocessing.connection.wait(list(running)):
            position, process = running.pop(sentinel)
            process.join()
            yield position, process.exitcode != 0


def load_libraries() -> None:
    """Once, for all the forks. The project's own modules are then forgotten, so that each fork imports them afresh."""
    importlib.import_module("tests.support.random_days")
    for name in [name for name in sys.modules if name.split(".")[0] in {"assets", "solvers", "tests"}]:
        del sys.modules[name]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--count", type=int, default=200)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--workers", type=int, default=2)
    options, population = parser.parse_args(), everything()
    sample = random.Random(options.seed).sample(population, options.count)
    packages = [next(package for package in TESTS if mutant.path.startswith(package)) for mutant in sample]
    load_libraries()
    if any(failed for _, failed in judged([None] * len(TESTS), list(TESTS), options.workers)):
        raise SystemExit("the tests fail with no fault put in")
    killed = Counter[str]()
    for position, failed in judged(list(sample), packages, options.workers):
        killed[packages[position]] += failed
        if not failed:
            print("survived", applied(sample[position])[1], flush=True)
    for package, count in Counter(packages).items():
        print(f"{package}: {killed[package]} of {count} killed")
    print(
        f"{killed.total()} of {len(sample)} killed ({killed.total() / len(sample):.1%}), from {len(population):,} possible"
    )


if __name__ == "__main__":
    main()
