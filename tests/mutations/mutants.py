"""The small changes that are made to a module's syntax tree, and the name of each.

A mutant's name holds its file, its function and the text around the change, and no line number. So it stays the same
while other code moves.
"""

import ast
import copy
import operator
import re
from collections import Counter
from dataclasses import dataclass
from itertools import takewhile

_CONTEXT_TOKENS = 4  # on each side of the change, in a mutant's name
_TOKEN = re.compile(r"\s*(?:[\w.]+|[<>=!+\-*/|]+|\S)")
_FUNCTIONS = (ast.FunctionDef, ast.AsyncFunctionDef)

_COMPARISONS = {
    ast.Lt: (ast.LtE, ast.GtE),
    ast.LtE: (ast.Lt, ast.Gt),
    ast.Gt: (ast.GtE, ast.LtE),
    ast.GtE: (ast.Gt, ast.Lt),
    ast.Eq: (ast.NotEq,),
    ast.NotEq: (ast.Eq,),
    ast.Is: (ast.IsNot,),
    ast.IsNot: (ast.Is,),
    ast.In: (ast.NotIn,),
    ast.NotIn: (ast.In,),
}
_ARITHMETIC = {ast.Add: ast.Sub, ast.Sub: ast.Add, ast.Mult: ast.Div, ast.Div: ast.Mult}
_CALLS = {"any": "all", "all": "any", "min": "max", "max": "min"}
_MEMBERS = {
    "PASS": "FAIL",
    "FAIL": "PASS",
    "CONDITIONAL_PASS": "CONDITIONAL_FAIL",
    "CONDITIONAL_FAIL": "CONDITIONAL_PASS",
    "MEASURED": "PASS",
    "INVALID": "PASS",
    "HIGHER": "LOWER",
    "LOWER": "HIGHER",
    "UNKNOWN": "LOWER",
}


@dataclass(frozen=True)
class Mutant:
    file: str
    name: str
    line: int  # of the statement that holds the change
    function: str | None  # the name of the outermost function around it; None outside any function
    function_line: int | None  # where that function begins
    route: tuple[tuple[str, int | None], ...]  # the fields and indices that lead from the module to the changed node
    replacement: ast.AST

    def tree(self, source):
        return ast.fix_missing_locations(_replaced(ast.parse(source), self.route, self.replacement))


def mutants_of(file, source):
    seen = Counter()
    for route, nodes in _walk(ast.parse(source), (), ()):
        depth = max((index for index, node in enumerate(nodes) if isinstance(node, ast.stmt)), default=None)
        if depth is None:
            continue
        statement = nodes[depth]
        scope = ".".join(node.name for node in nodes if isinstance(node, (*_FUNCTIONS, ast.ClassDef)))
        function = next((node for node in nodes[:depth] if isinstance(node, _FUNCTIONS)), None)
        function_line = function and min(node.lineno for node in (function, *function.decorator_list))
        for replacement in _replacements(nodes[-1], nodes[-2], route[-1][0]):
            changed = _replaced(copy.deepcopy(statement), route[depth:], replacement)
            if change := _difference(statement, changed):
                name = f"{file} {scope or 'module'}: {change}"
                seen[name] += 1
                name += f" #{seen[name]}" if seen[name] > 1 else ""
                yield Mutant(
                    file, name, statement.lineno, function and function.name, function_line, route, replacement
                )


def _walk(node, route, parents):
    """Each node that may bear on a verdict, with its route and the nodes along it. Types and wording do not."""
    nodes = (*parents, node)
    yield route, nodes
    if isinstance(node, ast.Raise | ast.JoinedStr) or _called(node) == "Notice":
        return
    for field, value in ast.iter_fields(node):
        if field not in ("annotation", "returns", "bases", "decorator_list"):
            for index, child in enumerate(value) if isinstance(value, list) else [(None, value)]:
                if isinstance(child, ast.AST):
                    yield from _walk(child, (*route, (field, index)), nodes)


def _replacements(node, parent, field):
    if field in ("test", "ifs") and not isinstance(node, ast.Compare | ast.UnaryOp):
        yield ast.UnaryOp(ast.Not(), node)
    match node:
        case ast.Compare():
            for index, comparison in enumerate(node.ops):
                for other in _COMPARISONS[type(comparison)]:
                    yield ast.Compare(node.left, [*node.ops[:index], other(), *node.ops[index + 1 :]], node.comparators)
        case ast.BoolOp():
            yield ast.BoolOp(ast.Or() if isinstance(node.op, ast.And) else ast.And(), node.values)
            for kept in _each_left_out(node.values):
                yield ast.BoolOp(node.op, kept) if len(kept) > 1 else kept[0]
        case ast.UnaryOp(op=ast.Not() | ast.USub()):
            yield node.operand
        case ast.BinOp() if type(node.op) in _ARITHMETIC:
            yield ast.BinOp(node.left, _ARITHMETIC[type(node.op)](), node.right)
        case ast.Call() if _called(node) in _CALLS:
            yield ast.Call(ast.Name(_CALLS[_called(node)], ast.Load()), node.args, node.keywords)
        case ast.Call() if _called(node) == "abs":
            yield node.args[0]
        case ast.Constant(value=bool()):
            yield ast.Constant(not node.value)
        case ast.Constant(value=int() | float()):
            yield ast.Constant(node.value + 1)
        case ast.Attribute(value=ast.Name(id="Verdict" | "Direction")) if node.attr in _MEMBERS:
            yield ast.Attribute(node.value, _MEMBERS[node.attr], node.ctx)
        case ast.Tuple(ctx=ast.Load()) if isinstance(parent, ast.Compare):  # in `x in (a, b)` the order is no matter
            yield from (ast.Tuple(kept, node.ctx) for kept in _each_left_out(node.elts))
        case ast.Tuple(ctx=ast.Load()) if field != "slice":
            for index in range(len(node.elts) - 1):
                first, second = node.elts[index : index + 2]
                yield ast.Tuple([*node.elts[:index], second, first, *node.elts[index + 2 :]], node.ctx)
        case ast.Expr(value=ast.Call() | ast.Yield() | ast.YieldFrom()) | ast.AugAssign() | ast.Raise():
            yield ast.If(ast.Constant(False), [node], [])  # the statement is dropped, and a generator stays one


def _each_left_out(items):
    return [[*items[:index], *items[index + 1 :]] for index in range(len(items))]


def _called(node):
    return node.func.id if isinstance(node, ast.Call) and isinstance(node.func, ast.Name) else None


def _replaced(root, route, replacement):
    if not route:
        return replacement
    (field, index), *rest = route
    if index is None:
        setattr(root, field, _replaced(getattr(root, field), rest, replacement))
    else:
        siblings = getattr(root, field)
        siblings[index] = _replaced(siblings[index], rest, replacement)
    return root


def _difference(before, after):
    """What changed, as `before` -> `after` with a little text on each side; None if nothing did."""
    if isinstance(after, ast.If) and not isinstance(before, ast.If):
        return f"`{ast.unparse(before)[:70]}` dropped"
    old, new = (_TOKEN.findall(_head(statement)) for statement in (before, after))
    if old == new:
        return None
    same_start = _alike_at_start(old, new)
    same_end = _alike_at_start(old[same_start:][::-1], new[same_start:][::-1])
    start = max(0, same_start - _CONTEXT_TOKENS)
    cut = max(0, same_end - _CONTEXT_TOKENS)
    return " -> ".join(f"`{''.join(tokens[start : len(tokens) - cut]).strip()}`" for tokens in (old, new))


def _alike_at_start(one, other):
    return sum(1 for _ in takewhile(bool, map(operator.eq, one, other)))


def _head(statement):
    """A statement's text without the block under it."""
    head = copy.copy(statement)
    for block in ("body", "orelse", "decorator_list"):
        if hasattr(head, block):
            setattr(head, block, [])
    return " ".join(ast.unparse(head).split())
