"""Counts in sentences."""


def counted(number: float, one: str, many: str = "") -> str:
    """Such as "1 row", "2 rows" or "1,200 fish have"."""
    return f"{number:,.0f} {one if round(number) == 1 else many or one + 's'}"
