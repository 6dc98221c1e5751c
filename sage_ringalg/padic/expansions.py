r"""
The digits of a rational number in base `p`, lowest power first, and their notation

Digits left of the point belong to negative powers, and the period stands in parentheses: for `p = 5`,
`1/3` is ``.2(31)`` and `1/15` is ``2.(31)``. Above `p = 10`, spaces separate the digits.
"""

import re

from sage.all import QQ, ZZ
from sage.rings.integer import Integer
from sage.rings.rational import Rational

from sage_ringalg.support.checks import brief
from sage_ringalg.support.factoring import multiplicative_order
from sage_ringalg.support.limits import require

PRINTED_DIGITS = 60


def split(x: Rational, p: Integer, count: int) -> tuple[Integer, Rational]:
    r"""
    Return the integer formed by the first ``count`` digits of a `p`-adic integer, and the number formed by the rest.

    EXAMPLES::

        sage: from sage_ringalg.padic.expansions import split
        sage: split(1/3, 5, 1)
        (2, -1/3)
    """
    head = x % p**count if count else ZZ.zero()
    return head, (x - head) / p**count


def leading_digits(x: Rational, p: Integer, count: int) -> list[Integer]:
    r"""
    Return the first digits of a `p`-adic integer.

    EXAMPLES::

        sage: from sage_ringalg.padic.expansions import leading_digits
        sage: leading_digits(1/3, 5, 4)
        [2, 3, 1, 3]
    """
    require("listing", count, "writing out the digits")
    return split(x, p, count)[0].digits(p, padto=count)


def preperiod_length(x: Rational, p: Integer) -> int:
    r"""
    Return the number of digits before the period. An expansion is purely periodic exactly when `-1 \le x \le 0`.

    EXAMPLES::

        sage: from sage_ringalg.padic.expansions import preperiod_length
        sage: preperiod_length(1/3, 5), preperiod_length(-1/3, 5), preperiod_length(QQ(125), 5)
        (1, 0, 4)
    """
    low, high = 0, int(abs(x.numerator()).ndigits(p))
    while low < high:
        middle = (low + high) // 2
        low, high = (low, middle) if -1 <= split(x, p, middle)[1] <= 0 else (middle + 1, high)
    return low


def short_period(denominator: Integer, p: Integer, most: int) -> int | None:
    r"""
    Return the order of `p` modulo ``denominator`` if it is at most ``most``.

    EXAMPLES::

        sage: from sage_ringalg.padic.expansions import short_period
        sage: short_period(7, 5, 10), short_period(7, 5, 5)
        (6, None)
    """
    power = one = ZZ.one() % denominator
    for length in range(1, most + 1):
        if (power := power * p % denominator) == one:
            return length
    return None


def period_length(denominator: Integer, p: Integer) -> Integer:
    r"""
    Return the order of `p` modulo ``denominator``. A period that a user could have typed needs no factoring.

    EXAMPLES::

        sage: from sage_ringalg.padic.expansions import period_length
        sage: period_length(10^20 + 39, 5)
        16666666666666666673
    """
    if length := short_period(denominator, p, 1000 + 2 * denominator.nbits()):
        return ZZ(length)
    return ZZ(multiplicative_order(p, denominator))


def evaluate(preperiod: list[int], period: list[int], p: Integer) -> Rational:
    r"""
    Return the rational number with the given digits, from the power 0 on.

    EXAMPLES::

        sage: from sage_ringalg.padic.expansions import evaluate
        sage: evaluate([2], [3, 1], 5)
        1/3
    """
    tail = ZZ(period, p) / (1 - p ** len(period)) if period else QQ.zero()
    return ZZ(preperiod, p) + p ** len(preperiod) * tail


def notation(x: Rational, p: Integer, most: int | None, brackets: str = "(%s)", space: str = " ") -> str:
    r"""
    Write ``x`` with the shortest preperiod and period. If a part has more than ``most`` digits, cut it and add the value.

    EXAMPLES::

        sage: from sage_ringalg.padic.expansions import notation
        sage: notation(1/15, 5, None), notation(1/3, 11, None), notation(1/7, 5, 4)
        ('2.(31)', '.4(7 3)', '.3(3021...) = 1/7')
    """
    depth = max(0, -x.valuation(p)) if x else 0
    head, rest = split(x * p**depth, p, depth)
    lead, b = preperiod_length(rest, p), rest.denominator()
    length = period_length(b, p) if most is None else short_period(b, p, most) or most + 1
    parts = []
    for value, size in ((QQ(head), depth), (rest, lead), (split(rest, p, lead)[1], length)):
        digits = leading_digits(value, p, min(size, most or size))
        parts.append((space if p > 10 else "").join(map(str, digits)) + ("..." if len(digits) < size else ""))
    text = f"{parts[0]}.{parts[1]}" + ("" if parts[2] == "0" else brackets % parts[2])
    return ".0" if text == "." else f"{text} = {x}" if "..." in text else text


def parse(text: str, p: Integer) -> Rational:
    r"""
    Read what :func:`notation` writes, or a fraction.

    EXAMPLES::

        sage: from sage_ringalg.padic.expansions import parse
        sage: parse("2.(31)", 5), parse("-2/3", 5)
        (1/15, -2/3)
        sage: parse(".2(37)", 5)
        Traceback (most recent call last):
        ...
        ValueError: cannot read '.2(37)': the digit 7 is not below 5, at position 4: '.2(3' -> '7)'
    """
    if fraction := re.fullmatch(r"(?:(.*\S)\s*=)?\s*(-?[0-9]+)(?:/([0-9]+))?\s*", text):
        x = ZZ(fraction[2], 10) / ZZ(fraction[3] or "1", 10)
        if fraction[1] and fraction[1].strip() != notation(x, p, PRINTED_DIGITS).partition(" =")[0]:
            raise ValueError(
                f"cannot read {brief(text)}: the digits before position {fraction.start(2)} are not those of {x}"
            )
        return x
    parts: list[list[int]] = [[]]
    position, reason = len(text), None
    for token in re.finditer(r"[0-9]+|[^\s,]" if p > 10 else r"\S", text):
        word = token[0]
        if len(parts) < 4 and word == ".()"[len(parts) - 1] and (word != ")" or parts[-1]):
            parts.append([])
        elif len(parts) < 4 and word[0] in "0123456789" and ZZ(word, 10) < p:
            parts[-1].append(ZZ(word, 10))
        else:
            position = token.start()
            reason = (
                f"the digit {word} is not below {p}"
                if len(parts) < 4 and word[0] in "0123456789"
                else f"unexpected {word!r}"
            )
            break
    if reason is None and (len(parts) in (1, 3) or not any(parts)):
        reason = {1: "the point is missing", 3: "')' is missing"}.get(len(parts), "there is no digit")
    if reason:
        around = f"{text[max(0, position - 10) : position]!r} -> {text[position : position + 10]!r}"
        raise ValueError(f"cannot read {brief(text)}: {reason}, at position {position}: {around}")
    return evaluate(parts[0] + parts[1], parts[2] if len(parts) > 2 else [], p) / p ** len(parts[0])
