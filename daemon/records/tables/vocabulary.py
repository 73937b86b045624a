"""The usual names of a trace's columns, in English, Ukrainian and Russian."""

from enum import Enum, auto
from typing import NamedTuple

from .numerals import Size

TIME = "time_s"


class Naming(Enum):
    SURE = auto()  # it names this quantity, whatever unit follows
    SHORT = auto()  # it does so unless another unit follows, or the values deny it: `N, kW`; `Oil (bar)`
    VAGUE = auto()  # it does so only with the unit: `Smoke (1/m)`, `Smoke (%)`


class Quantity(NamedTuple):
    unit: str
    size: Size
    sure: str
    short: str = ""
    vague: str = ""


TIME_UNITS = "seconds, secs, sec, ms, millis, milliseconds, секунди, секунды"
_SMOKE = (
    "smoke, smoke level, smoke value, exhaust smoke, димність, дим, задимленість, димність відпрацьованих газів, "
    "дымность, дым, дымность отработавших газов"
)
_CO = "co, carbon monoxide, оксид вуглецю, оксид углерода"
_HUMIDITY = "humidity, вологість, влажность"
QUANTITIES = {
    TIME: Quantity(
        "s",
        Size.ANY,
        "time, timestamp, elapsed, elapsed time, time elapsed, relative time, test time, log time, clock, clock time, "
        "time of day, local time, datetime, date/time, date and time, date & time, date-time, unix time, epoch, "
        "час, дата і час, дата й час, дата та час, дата/час, дата час, мітка часу, час від початку, "
        "время, дата и время, дата/время, дата время, метка времени, время от начала",
        f"t, τ, date, дата, {TIME_UNITS}",
    ),
    "k": Quantity(
        "1/m",
        Size.SMALL,
        "k value, k-value, absorption coefficient, light absorption coefficient, absorption coefficient k, smoke k, "
        "extinction coefficient, коефіцієнт поглинання, коефіцієнт поглинання світла, показник поглинання, "
        "натуральний показник поглинання, натуральний показник ослаблення, димність k, коэффициент поглощения, "
        "коэффициент поглощения света, натуральный показатель ослабления, показатель поглощения, дымность k",
        "k",
        f"{_SMOKE}, smoke density, absorption, light absorption, opacity, opacity k, поглинання, поглощение",
    ),
    "n": Quantity(
        "%",
        Size.SMALL,
        "smoke opacity, opacity n, smoke n, непрозорість, коефіцієнт ослаблення, коефіцієнт ослаблення світла, "
        "димність n, непрозрачность, коэффициент ослабления, коэффициент ослабления света, дымность n",
        "n, opacity",
        f"{_SMOKE}, hartridge, ослаблення, ослабление",
    ),
    "rpm": Quantity(
        "rpm",
        Size.LARGE,
        "rpm, engine speed, engine rpm, revs, rotational speed, crankshaft speed, оберти, оберти двигуна, "
        "частота обертання, частота обертів, частота обертання двигуна, частота обертання колінчастого вала, "
        "обороты, обороты двигателя, частота вращения, частота вращения двигателя, частота вращения коленчатого вала, "
        "швидкість обертання, число обертів, скорость вращения, число оборотов",
        "speed, tacho, tachometer, тахометр, об/хв, об/мин",
        "n, ne, engine, revolutions, частота, швидкість, скорость",
    ),
    "oil_c": Quantity(
        "°C",
        Size.SMALL,
        "oil temperature, oil temp, engine oil temperature, engine oil temp, t oil, температура оливи, "
        "температура масла, температура мастила, темп оливи, темп масла, t оливи, t масла, т оливи, т масла",
        "oil, олива, масло, мастило",
        "tм, тм",
    ),
    "coolant_c": Quantity(
        "°C",
        Size.SMALL,
        "coolant temperature, coolant temp, engine coolant temperature, температура охолоджувальної рідини, "
        "температура ор, температура охлаждающей жидкости, температура ож",
        "coolant",
    ),
    "gas_c": Quantity(
        "°C",
        Size.SMALL,
        "gas temperature, gas temp, sample temperature, smoke temperature, температура газу, температура газа",
    ),
    "level_db": Quantity(
        "dB",
        Size.SMALL,
        "laf, lpaf, laf dt, sound level, sound pressure level, noise level, рівень звуку, рівень шуму, "
        "уровень звука, уровень шума",
        "spl, la, lpa, dba, db, дба, дб",
        "level, l, lp, noise, sound, рівень, шум, звук, уровень",
    ),
    "mode": Quantity(
        "",
        Size.SMALL,
        "mode, mode no, mode #, mode number, режим, номер режиму, номер режима, № режиму, № режима",
        "point, point no, point #, point number, точка, номер точки, № точки",
    ),
    "torque_nm": Quantity(
        "N·m",
        Size.ANY,
        "torque, engine torque, крутний момент, обертовий момент, крутящий момент",
        vague="m, me, mk, мк, мкр, м, момент",
    ),
    "fuel_kg_h": Quantity(
        "kg/h",
        Size.ANY,
        "fuel flow, fuel rate, витрата палива, расход топлива",
        vague="fuel, fuel consumption, g fuel, паливо, топливо, gпал, gп, gт",
    ),
    "air_kg_h": Quantity(
        "kg/h",
        Size.ANY,
        "air flow, витрата повітря, расход воздуха",
        vague="air, g air, intake air, повітря, воздух, gпов, gв",
    ),
    "co_ppm": Quantity("ppm", Size.ANY, "", vague=_CO),
    "co_percent": Quantity("%", Size.SMALL, "", vague=_CO),
    "hc_ppm": Quantity("ppm", Size.ANY, "", "hc, thc, ch, сн, cnhm, hydrocarbons, вуглеводні, углеводороды"),
    "nox_ppm": Quantity("ppm", Size.ANY, "", "nox, nitrogen oxides, оксиди азоту, оксиды азота"),
    "co2_percent": Quantity("%", Size.SMALL, "", "co2, carbon dioxide, діоксид вуглецю, диоксид углерода"),
    "o2_percent": Quantity("%", Size.SMALL, "", "o2, oxygen, кисень, кислород"),
    "intake_c": Quantity(
        "°C",
        Size.SMALL,
        "intake temperature, intake temp, intake air temperature, температура на впуску, температура на впуске",
        vague="intake, intake air, air temperature, впуск, температура повітря, температура воздуха",
    ),
    "pressure_kpa": Quantity(
        "kPa",
        Size.SMALL,
        "barometric pressure, atmospheric pressure, ambient pressure, атмосферний тиск, атмосферное давление, "
        "барометричний тиск, барометрическое давление",
        vague="pressure, baro, barometer, тиск, давление",
    ),
    "humidity_g_kg": Quantity(
        "g/kg", Size.SMALL, "", vague=f"{_HUMIDITY}, absolute humidity, h, вологовміст, влагосодержание"
    ),
    "humidity_percent": Quantity(
        "%", Size.SMALL, "", vague=f"{_HUMIDITY}, relative humidity, rh, відносна вологість, относительная влажность"
    ),
}

# Words that may stand in any name, and leave its meaning as it was.
NEUTRAL_WORDS = (
    "the of value reading measured measurement actual current signal sensor meter engine eng mass concentration coeff "
    "coef fast weighted a значення вимірювання измерения поточне текущее фактичне датчик двигуна моторної "
    "концентрація вміст содержание масова массовый"
)
# Words that make a column another thing than the measured quantity, although it has that one's unit.
OTHER_WORDS = (
    "max maximum min minimum peak mean average avg limit target set setpoint demand rated idle fan turbo wheel pump "
    "roller макс мін мінімум мин минимум пік пик середнє среднее межа предел норма задані номінальні номинальные "
    "вентилятора турбіни колеса насоса"
)
