"""The electrician's questions: generator time, system size and battery capacity.

`hybrid`, `sizing`, `wiring` and `capacity` hold the sources' formulas, with shares and efficiencies as
fractions. The `*_sheet` modules fill them in from a site's equipment and readings.
"""
