"""Deformed bars (JIS G 3112)."""

from taishin.analysis.reinforcement import BarSize

STEEL_MODULUS = 205_000.0

BAR_SIZES = {
    name: BarSize(name, diameter, area)
    for name, diameter, area in [
        ("D4", 4.23, 14.05),
        ("D5", 5.29, 21.98),
        ("D6", 6.35, 31.67),
        ("D8", 7.94, 49.51),
        ("D10", 9.53, 71.33),
        ("D13", 12.7, 126.7),
        ("D16", 15.9, 198.6),
        ("D19", 19.1, 286.5),
        ("D22", 22.2, 387.1),
        ("D25", 25.4, 506.7),
        ("D29", 28.6, 642.4),
        ("D32", 31.8, 794.2),
        ("D35", 34.9, 956.6),
        ("D38", 38.1, 1140.0),
        ("D41", 41.3, 1340.0),
        ("D51", 50.8, 2027.0),
    ]
}

ROUND_SIZES = {
    name: BarSize.round({"D10": 9, "D29": 28, "D35": 36}.get(name, int(name[1:]))) for name in BAR_SIZES
}
"""The plain round bar that was used, before 1971, where each deformed one is now."""
