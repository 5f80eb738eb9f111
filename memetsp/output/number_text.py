"""Numbers as people read them."""


def percent(share: float) -> str:
    """A share that is not zero never reads as zero."""
    return "< 0.01 %" if 0 < share < 1e-4 else f"{100 * share:.2f} %"


def plain(value: float) -> str:
    """With every digit that can matter, and without the noise of a float's last bits."""
    return f"{value:.10g}"


def brief(value: float) -> str:
    """With few enough digits for a column or an axis."""
    return f"{value:.7g}"


def hours_text(seconds: int, digits: int = 1, with_seconds: bool = False) -> str:
    """Such as 0:23 or -57:31:05, with at least so many digits of hours."""
    minutes, rest = divmod(abs(seconds), 60)
    text = f"{'-' * (seconds < 0)}{minutes // 60:0{digits}}:{minutes % 60:02}"
    return f"{text}:{rest:02}" if rest or with_seconds else text


def without_noise(value: float) -> float:
    """A sum or difference without the last bits, which mean nothing."""
    return value if isinstance(value, int) else float(f"{value:.12g}")
