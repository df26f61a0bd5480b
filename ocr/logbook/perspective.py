"""Undo the camera's turn and tilt, from the directions of the ruling alone."""

from functools import cache

import cv2
import numpy as np

SIDE = 1600  # the ruling is sought in a picture of this size
_TILE = 192
_STEPS = 360  # directions in half a turn
_CONVERGING = 48  # steps by which tilt may turn a line away from the page's main direction
_AGREEING = np.radians(2.5)


def squared(grey: np.ndarray) -> tuple[np.ndarray, np.ndarray] | None:
    """The picture with its ruling level and upright, and the homography from that back to `grey`.

    Which way is up is not known yet. None if the picture has no two directions of lines.
    """
    scale = SIDE / max(grey.shape)
    if min(grey.shape) * scale < 2 * _TILE:
        return None
    small = cv2.resize(grey, None, fx=scale, fy=scale, interpolation=cv2.INTER_AREA if scale < 1 else 2)
    places, strengths = _directions(small)
    overall = cv2.blur(np.tile(strengths.sum(axis=0), 3)[None], (13, 1))[0, _STEPS : 2 * _STEPS]
    main = int((overall + np.roll(overall, _STEPS // 2) * 0.5).argmax())
    found = [_vanishing_point(places, strengths, step) for step in (main, main + _STEPS // 2)]
    if found[0] is None or found[1] is None:
        return None
    across, down = sorted((found[0], found[1]), key=lambda point: -abs(point[0]))
    across, down = across * np.sign(across[0]), down * np.sign(down[1])
    height, width = small.shape
    centred = np.array([[1, 0, width / 2], [0, 1, height / 2], [0, 0, 1]])
    to_small = centred @ np.column_stack([across, down, (0, 0, 1)])
    corners = np.linalg.solve(to_small, [[0, width, width, 0], [0, 0, height, height], [1, 1, 1, 1]])
    reach = np.clip(corners[:2] / np.maximum(corners[2], 0.1), -0.65 * SIDE, 0.65 * SIDE)
    low, size = reach.min(axis=1), np.ptp(reach, axis=1).astype(int)
    if size.min() < 2 * _TILE:
        return None
    to_small = to_small @ np.array([[1, 0, low[0]], [0, 1, low[1]], [0, 0, 1]])
    flags = cv2.INTER_LINEAR | cv2.WARP_INVERSE_MAP
    level = cv2.warpPerspective(small, to_small, size.tolist(), flags=flags, borderValue=0)
    shift = (1 / scale - 1) / 2
    return level, np.array([[1 / scale, 0, shift], [0, 1 / scale, shift], [0, 0, 1]]) @ to_small


def _directions(grey: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Each tile's place from the centre, and how strongly straight lines run in each direction there.

    A straight line, however faint or broken, is a thin ray in the spectrum. Slanted writing is a broad fan.
    """
    paper = cv2.morphologyEx(cv2.blur(grey, (3, 3)), cv2.MORPH_CLOSE, np.ones((11, 11), np.uint8))
    dark = np.clip(1 - grey / np.maximum(paper, 20).astype(np.float32), -0.1, 0.25)
    window, ray_x, ray_y = _rays()
    places, powers = [], []
    for top in np.linspace(0, grey.shape[0] - _TILE, grey.shape[0] // 130).astype(int):
        for left in np.linspace(0, grey.shape[1] - _TILE, grey.shape[1] // 130).astype(int):
            tile = dark[top : top + _TILE, left : left + _TILE]
            spectrum = cv2.dft((tile - tile.mean()) * window, flags=cv2.DFT_COMPLEX_OUTPUT)
            power = np.fft.fftshift(np.hypot(spectrum[..., 0], spectrum[..., 1]))
            powers.append(cv2.remap(power, ray_x, ray_y, cv2.INTER_LINEAR).mean(axis=1))
            places.append((left + (_TILE - grey.shape[1]) / 2, top + (_TILE - grey.shape[0]) / 2))
    power = np.array(powers)
    broad = cv2.blur(np.tile(power, 3), (31, 1))[:, _STEPS : 2 * _STEPS]
    return np.array(places), np.clip(power / (broad + 0.05) - 1.25, 0, 2)


@cache
def _rays() -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    angles = np.arange(_STEPS)[:, None] * np.pi / _STEPS
    radii = np.arange(_TILE // 14, _TILE // 4)
    x, y = _TILE / 2 - np.sin(angles) * radii, _TILE / 2 + np.cos(angles) * radii
    return cv2.createHanningWindow((_TILE, _TILE), cv2.CV_32F), x.astype(np.float32), y.astype(np.float32)


def _vanishing_point(places: np.ndarray, strengths: np.ndarray, step: int) -> np.ndarray | None:
    """Where the lines near one direction meet, as a unit direction and one over the distance."""
    steps = np.arange(step - _CONVERGING, step + _CONVERGING + 1)
    near = strengths[:, steps % _STEPS]
    ruled = near.max(axis=1) > 0.1
    if ruled.sum() < 4:
        return None
    weights, places = np.sqrt(near.max(axis=1)[ruled]), places[ruled]
    base = step * np.pi / _STEPS
    slopes = np.tan((steps[near.argmax(axis=1)[ruled]] - step) * np.pi / _STEPS)
    along, aside = np.array([np.cos(base), np.sin(base)]), np.array([-np.sin(base), np.cos(base)])
    # A line through (a, b) towards (1, s, w) has the slope s + w (a slope - b).
    terms = np.column_stack([np.ones(len(slopes)), places @ along * slopes - places @ aside])
    first, second = np.triu_indices(len(slopes), 1)
    apart = terms[second, 1] - terms[first, 1]
    nearness = np.where(np.abs(apart) > 100, (slopes[second] - slopes[first]) / (apart + 1e-9), 0)
    nearness = np.clip(nearness, -0.8 / SIDE, 0.8 / SIDE)
    tries = np.column_stack([slopes[first] - nearness * terms[first, 1], nearness])
    fit = tries[(np.exp(-(((tries @ terms.T - slopes) / _AGREEING) ** 2)) @ weights).argmax()]
    for _ in range(3):
        trust = weights * np.exp(-(((terms @ fit - slopes) / (1.5 * _AGREEING)) ** 2))
        steadied = np.vstack([terms * trust[:, None], (0, 60)])
        fit = np.linalg.lstsq(steadied, np.append(slopes * trust, 0), rcond=None)[0]
    return np.append(along + fit[0] * aside, fit[1]) / np.hypot(1, fit[0])
