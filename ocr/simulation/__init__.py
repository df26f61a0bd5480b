"""Simulated handwriting and phone photos, for the demo, the tests, training and the benchmark."""

from typing import Any


def __getattr__(name: str) -> Any:
    # On demand, so that training can use the pen and the optics without the printer's dependencies.
    if name == "sample_photo":
        from ocr.simulation.sample import sample_photo

        return sample_photo
    raise AttributeError(name)
