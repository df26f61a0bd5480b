"""The sizing course's college system: 14 panels of 350 Wp, 48 V. What the course lacks is made up."""

from records.equipment import with_equipment
from tests.examples import make_site

APPLIANCES = """
Lights: 20x18W 4h night
Security lights: 9x18W 12h night
Computers: 3x250W 8h day
Printer: 700W 1h day
Projector: 300W 6h day
Modem: 15W 24h
Routers: 2x15W 24h
"""
RATINGS = {
    "appliances": APPLIANCES,
    **{"bank_ah": "546", "inverter_w": "5000", "sun_hours": "5.35", "coupling": "mppt"},
    **{"series": "7", "strings": "2", "module_voc": "47.2", "module_vmp": "38.6"},
    **{"module_imp": "9.08", "module_isc": "9.56", "volts_per_kelvin": "-0.3", "amps_per_kelvin": "0.04"},
    **{"coldest_celsius": "5", "hottest_celsius": "85", "controller_w": "5000", "controller_amps": "22.5"},
    **{"controller_max_volts": "450", "controller_min_volts": "120", "cable_metal": "copper"},
    **{"array_cable_m": "5", "array_cable_mm2": "4", "battery_cable_m": "3", "battery_cable_mm2": "50"},
    **{"string_fuse_amps": "15", "string_fuse_volts": "1000"},
    **{"battery_fuse_amps": "125", "battery_cable_amps": "150"},
}


def adama(meters="pv,ac", **changes):
    return with_equipment(make_site(volts="48", kwp="4.9", meters=meters), RATINGS | changes)
