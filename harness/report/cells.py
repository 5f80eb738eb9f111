"""Numbers as a reader wants them."""

import math


def cost(value: float) -> str:
    """A cost or a mean of costs, with the decimals that tell close means apart. Infinite is "no tour"."""
    if value == math.inf:
        return "no tour"
    if isinstance(value, int):
        return str(value)
    return f"{value:.2f}".rstrip("0").rstrip(".") if 10 <= abs(value) < 1e15 else f"{value:.6g}"


def significant(value: float) -> str:
    """Three significant digits, and no exponent."""
    if value == 0 or not math.isfinite(value):
        return f"{value:g}"
    rounded = float(f"{value:.3g}")
    return f"{rounded:.{max(0, 2 - math.floor(math.log10(abs(rounded))))}f}"


def seconds(value: float) -> str:
    """A time with its unit. An infinite expected time is "never"."""
    if math.isinf(value):
        return "never"
    milliseconds = significant(1000 * value)
    return f"{milliseconds} ms" if float(milliseconds) < 1000 else f"{significant(value)} s"


def percent(value: float) -> str:
    """A deviation in percent, without the sign."""
    if value == math.inf:
        return "no tour"
    return "0" if value == 0 else f"{value:.5f}" if abs(value) < 0.01 else significant(value)


def share(value: float) -> str:
    """A fraction as a percentage that is 100 or 0 only if it is exactly so."""
    return f"{min(99.9, max(0.1, 100 * value)):.3g} %" if 0 < value < 1 else f"{100 * value:.0f} %"


def counted(number: int, noun: str) -> str:
    """A number of things, such as "1 run" or "3 runs"."""
    return f"{number} {noun}{'' if number == 1 else 's'}"


def p_value(value: float) -> str:
    """A p-value to three decimals."""
    return "<0.001" if value < 0.001 else f"{value:.3f}"
