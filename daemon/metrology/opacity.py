"""The Beer-Lambert law between the absorption coefficient K (1/m) and the opacity N (%)."""

import math

STANDARD_PATH_M = 0.43


def k_from_n(n_percent: float, path_length_m: float = STANDARD_PATH_M) -> float:
    return -math.log1p(-n_percent / 100) / path_length_m


def n_from_k(k_per_m: float, path_length_m: float = STANDARD_PATH_M) -> float:
    return -100 * math.expm1(-k_per_m * path_length_m)
