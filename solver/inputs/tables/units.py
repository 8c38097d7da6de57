"""Units of load."""

KILOGRAMS = {"g": 0.001, "kg": 1.0, "t": 1000.0, "lb": 0.45359237, "oz": 0.028349523125}
CUBIC_METRES = {"m3": 1.0, "l": 0.001, "ft3": 0.028316846592, "cm3": 1e-6}


def scaled(value: float, factor: float) -> float:
    """The product without the noise of binary fractions: 1.1 t is 1100 kg."""
    return value if factor == 1 else float(f"{value * factor:.12g}")
