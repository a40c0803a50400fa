"""Typeset equations in the order in which they were written."""

import ast
import re
from collections.abc import Collection, Mapping

from ecowidgets.language.tree import Delayed, Draw, Equation, Rule, summed, terms

_LOGIC, _SUM, _PRODUCT, _POWER, _ATOM = range(5)
_SIGNS = {ast.Add: "+", ast.Sub: "-", ast.Lt: "<", ast.Gt: ">", ast.LtE: r"\le", ast.GtE: r"\ge"}
_SIGNS |= {ast.Eq: "=", ast.NotEq: r"\ne"}
_NAMED = {"pi": r"\pi ", "patches": "n", "ℓ": r"\ell ", "ẽ": r"\tilde{e}"}


def typeset(
    equation: Equation | Rule,
    per_patch: Collection[str] = (),
    e_is_taken: bool = False,
    letters: Mapping[str, str] | None = None,
) -> str:
    """One equation as LaTeX. Symbols in `per_patch` carry the index i. `letters` renames some."""
    writer = _Writer(per_patch, "i", e_is_taken, letters or {})
    if isinstance(equation, Rule):
        return _rule(equation, writer)
    symbol = writer.symbol(equation.symbol)
    logarithm = r"\ln " if equation.per_head else ""
    left = {
        "helper": symbol,
        "rate": rf"\frac{{d{logarithm}{symbol}}}{{dt}}",
        "step": rf"{symbol}^{{\text{{next}}}}",
    }[equation.kind]
    return f"{left} = {writer.write(equation.right)}"


def numeral(value: float, figures: int) -> str:
    digits, _, power = f"{value:.{figures}g}".partition("e")
    return rf"{digits}\times 10^{{{int(power)}}}" if power else digits


def _rule(rule: Rule, writer: "_Writer") -> str:
    trigger = writer.write(rule.trigger, _LOGIC)
    updates = r",\quad ".join(
        rf"{writer.symbol(symbol)} \to {writer.write(value)}" for symbol, value in rule.updates
    )
    if rule.kind == "event":
        return rf"{updates} \quad\text{{at rate }} {trigger}"
    return rf"\text{{{rule.kind} }} {'t = ' * (rule.kind == 'at')}{trigger}:\quad {updates}"


class _Writer:
    def __init__(
        self, per_patch: Collection[str], index: str, e_is_taken: bool, letters: Mapping[str, str]
    ) -> None:
        self.letters = letters
        self.per_patch = per_patch
        self.index = index
        self.e_is_taken = e_is_taken

    def symbol(self, name: str) -> str:
        # N1 is written as N_1 is.
        stem, *below = filter(
            None, re.sub(r"^([^\W\d_]+)(?=\d+$)", r"\1_", self.letters.get(name, name)).split("_")
        )
        if name in self.per_patch:
            below.append(self.index)
        stem = _NAMED.get(stem) or (rf"\mathit{{{stem}}}" if len(stem) > 1 else stem)
        return f"{stem}_{{{','.join(below)}}}" if below else stem

    def write(self, node: ast.expr, needs: int = _SUM) -> str:
        text, binds = self._bare(node)
        return rf"\left({text}\right)" if binds < needs else text

    def _bare(self, node: ast.expr) -> tuple[str, int]:
        write = self.write
        match node:
            case ast.Constant(int() | float() as value):
                text = numeral(value, 12)
                return text, _PRODUCT if "times" in text else _ATOM
            case Delayed():
                time = summed([(1, ast.Name("t")), *terms(node.lag, -1)])
                return rf"{self.symbol(node.state)}({write(time)})", _ATOM
            case Draw():
                which = f"_{{{node.number + 1}}}" * bool(node.number)
                return rf"\operatorname{{{node.kind}}}{which}()", _ATOM
            case ast.Name(name):
                return self.symbol(name), _ATOM
            case ast.UnaryOp(_, operand):
                return f"-{write(operand, _PRODUCT)}", _SUM
            case ast.BinOp(left, ast.Div(), right):
                return rf"\frac{{{write(left)}}}{{{write(right)}}}", _PRODUCT
            case ast.BinOp(left, ast.Pow(), right):
                return f"{{{write(left, _ATOM)}}}^{{{write(right)}}}", _POWER
            case ast.BinOp(left, ast.Mult(), right):
                # A leading minus needs no brackets: -r τ.
                leading_minus = isinstance(left, ast.UnaryOp) or (
                    isinstance(left, ast.BinOp) and isinstance(left.op, ast.Mult)
                )
                first = write(left, _SUM if leading_minus else _PRODUCT)
                second = write(right, _PRODUCT)
                between = r" \cdot " if second.lstrip("{")[0].isdigit() else r"\,"
                return first + between + second, _SUM if first.startswith("-") else _PRODUCT
            case ast.BinOp(left, sign, right):
                return f"{write(left)} {_SIGNS[type(sign)]} {write(right, _PRODUCT)}", _SUM
            case ast.Compare(left, [comparison], [right]):
                return f"{write(left)} {_SIGNS[type(comparison)]} {write(right)}", _SUM
            case ast.BoolOp(_, [ast.Compare(_, _, [middle]), ast.Compare(again), *_] as links) if (
                middle is again
            ):
                rest = (
                    f"{_SIGNS[type(link.ops[0])]} {write(link.comparators[0])}"
                    for link in links[1:]
                    if isinstance(link, ast.Compare)
                )
                return " ".join([write(links[0]), *rest]), _SUM
            case ast.BoolOp(logic, values):
                word = "and" if isinstance(logic, ast.And) else "or"
                return rf" \text{{ {word} }} ".join(map(write, values)), _LOGIC
            case ast.IfExp(test, body, otherwise):
                rows = rf"{write(body)} & \text{{if }} {write(test, _LOGIC)} \\ "
                rows += rf"{write(otherwise)} & \text{{otherwise}}"
                return rf"\begin{{cases}} {rows} \end{{cases}}", _SUM
            case ast.Call(ast.Name(name), arguments):
                return self._call(name, arguments)
        raise TypeError(f"Unchecked syntax: {ast.dump(node)}")

    def _call(self, name: str, arguments: list[ast.expr]) -> tuple[str, int]:
        inside = ", ".join(self.write(argument) for argument in arguments)
        match name:
            case "exp" if not self.e_is_taken:
                return f"e^{{{inside}}}", _POWER
            case "sqrt":
                return rf"\sqrt{{{inside}}}", _ATOM
            case "abs":
                return rf"\left|{inside}\right|", _ATOM
            case "floor" | "ceil":
                return rf"\left\l{name} {inside}\right\r{name} ", _ATOM
            case "sign" | "mod":
                return rf"\operatorname{{{name}}}\left({inside}\right)", _POWER
            case "sum":
                return rf"\sum_i {self.write(arguments[0], _PRODUCT)}", _PRODUCT
            case "exchange":
                beside = _Writer(self.per_patch, "j", self.e_is_taken, self.letters).write(
                    arguments[0]
                )
                own = self.write(arguments[0], _PRODUCT)
                return rf"\sum_{{j \text{{ beside }} i}} \frac{{{beside} - {own}}}{{2}}", _PRODUCT
        command = {"log10": "log_{10}", "atan": "arctan"}.get(name, name)
        return rf"\{command}\left({inside}\right)", _POWER
