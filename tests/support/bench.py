"""A 13-mode table, and the bench's formulas written out again, for floats or for GTC's uncertain numbers."""

import math

COLUMNS = "mode rpm torque_nm fuel_kg_h air_kg_h co_ppm hc_ppm nox_ppm intake_c pressure_kpa humidity_g_kg".split()  # noqa: SIM905
WEIGHTS = [0.25 / 3, 0.08, 0.08, 0.08, 0.08, 0.25, 0.25 / 3, 0.10, 0.02, 0.02, 0.02, 0.02, 0.25 / 3]
_ROWS = [
    (1, 650, 0, 0.8, 120, 340, 280, 150, 24.0, 100.1, 8.0),
    (2, 1405, 81, 4.4, 283, 265, 236, 260, 24.2, 100.1, 8.1),
    (3, 1398, 199, 7.6, 318, 240, 190, 430, 24.5, 100.1, 8.2),
    (4, 1402, 402, 12.9, 376, 325, 148, 700, 25.0, 100.1, 8.2),
    (5, 1396, 598, 18.3, 436, 470, 128, 980, 25.6, 100.0, 8.3),
    (6, 1400, 800, 23.6, 494, 630, 118, 1240, 26.3, 100.0, 8.4),
    (7, 655, 0, 0.8, 121, 335, 275, 155, 26.0, 100.0, 8.4),
    (8, 2200, 672, 32.7, 784, 460, 124, 820, 27.1, 100.0, 8.5),
    (9, 2204, 505, 25.6, 690, 370, 136, 640, 27.0, 99.9, 8.5),
    (10, 2197, 335, 18.6, 597, 285, 158, 470, 26.6, 99.9, 8.6),
    (11, 2201, 169, 11.5, 502, 245, 200, 295, 26.1, 99.9, 8.6),
    (12, 2199, 67, 7.3, 445, 277, 242, 190, 25.7, 99.9, 8.7),
    (13, 648, 0, 0.8, 120, 345, 282, 148, 25.2, 99.9, 8.7),
]


def modes(**changes):
    """The thirteen rows. `mode_3={"rpm": 1600}` changes one."""
    return [dict(zip(COLUMNS, row, strict=True)) | changes.get(f"mode_{row[0]}", {}) for row in _ROWS]


def as_csv(rows):
    return "\n".join([",".join(rows[0]), *(",".join(str(row[name]) for name in rows[0]) for row in rows)]) + "\n"


def power_kw(row):
    return 2 * math.pi * row["rpm"] * row["torque_nm"] / 60000


def grams_per_hour(row):
    f, exhaust = row["fuel_kg_h"] / row["air_kg_h"], row["fuel_kg_h"] + row["air_kg_h"]
    a, b = 0.044 * f - 0.0038, -0.116 * f + 0.0053
    humidity_factor = 1 / (1 + a * (7 * row["humidity_g_kg"] - 75) + 1.8 * b * (row["intake_c"] + 273.15 - 302))
    return {
        "co": 0.000966 * row["co_ppm"] * (1 - 1.85 * f) * exhaust,
        "hc": 0.000478 * row["hc_ppm"] * exhaust,
        "nox": 0.001587 * row["nox_ppm"] * (1 - 1.85 * f) * humidity_factor * exhaust,
    }


def weighted(rows):
    power = sum(weight * power_kw(row) for weight, row in zip(WEIGHTS, rows, strict=True))
    flows = [grams_per_hour(row) for row in rows]
    return {gas: sum(w * each[gas] for w, each in zip(WEIGHTS, flows, strict=True)) / power for gas in flows[0]}
