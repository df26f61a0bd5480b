"""Formulas of the Pacific guideline *Design and Installation of Hybrid Power Systems*."""

OVERSIZE = 1.1
PREFERRED_DISCHARGE, DEEPEST_DISCHARGE = 30, 50  # percent a day, for lead-acid
LIGHTEST_LOADING = 40  # percent of the rating; about 80 is best (IEA-PVPS T9-16, 2.1)


def generator_kva(peak_kva: float, charger_kva: float = 0) -> float:
    """The set that carries the peak while it charges."""
    return (charger_kva + peak_kva) * OVERSIZE


def derating(air_celsius: float, altitude_m: float, humidity: float) -> float:
    """Percent, after AS/NZS 4509.2. The causes add up. On the edge of two bands the harsher one counts."""
    per_ten_points = 1.5 if air_celsius >= 50 else 1 if air_celsius >= 40 else 0.5 if air_celsius >= 30 else 0
    heat = max(0, air_celsius - 25) * 2.5 / 5
    height = max(0, altitude_m - 300) * 3 / 300
    return heat + height + max(0, humidity - 60) * per_ten_points / 10


def derated(rating: float, percent: float) -> float:
    return rating * (1 - percent / 100)


def recharge_hours(missing: float, charger: float, efficiency: float) -> float:
    """Ah and A, or kWh and kW. A lower bound for lead-acid, whose current tapers near the end."""
    return missing / (charger * efficiency)


def solar_fraction(solar_kwh: float, load_kwh: float) -> float:
    """Of the load, not of what is generated."""
    return min(1, solar_kwh / load_kwh) if load_kwh else 1


def shortfall_hours(shortfall_kwh: float, charger_kw: float, battery: float, inverter: float) -> float:
    """Cautious: all of the shortfall passes through the battery."""
    return shortfall_kwh / (charger_kw * battery * inverter)


def battery_share(load_kwh: float, load_while_running_kwh: float) -> float:
    """What the battery supplies on a day without sun."""
    return max(0, load_kwh - load_while_running_kwh)


def bank_kwh(share_kwh: float, discharge: float, inverter: float) -> float:
    """For a generator that runs daily, so with no days of autonomy."""
    return share_kwh / (discharge * inverter)


def amp_hours(kwh: float, volts: float) -> float:
    return kwh * 1000 / volts


def generator_via_battery(hours: float, kw: float, charger: float, battery: float, inverter: float) -> float:
    """kWh of load. The guideline's example leaves out the inverter, which its other formulas count."""
    return hours * kw * charger * battery * inverter


def left_for_solar(load_kwh: float, generator_direct_kwh: float, generator_stored_kwh: float) -> float:
    """The daily balance, solved for the panels' part."""
    return max(0, load_kwh - generator_direct_kwh - generator_stored_kwh)


def pwm_yield(amps: float, volts: float, sun_hours: float, battery: float = 1, inverter: float = 1) -> float:
    """kWh a day from the derated current of all strings. `battery` is the Ah efficiency, if it is stored."""
    return amps * volts * sun_hours * battery * inverter / 1000


def mppt_yield(
    kw: float, sun_hours: float, controller: float, cable: float, battery: float = 1, inverter: float = 1
) -> float:
    """kWh a day from the derated array. `battery` is the Wh efficiency, if it is stored."""
    return kw * sun_hours * controller * cable * battery * inverter


def ac_bus_yield(
    kw: float,
    sun_hours: float,
    pv_inverter: float,
    cable: float,
    stored: tuple[float, float, float] = (1, 1, 1),
) -> float:
    """kWh a day. What is stored also passes the charger, the battery and the battery's inverter."""
    charger, battery, inverter = stored
    return kw * sun_hours * pv_inverter * cable * charger * battery * inverter
