"""A phone's photo of a page that lies on a table."""

from dataclasses import dataclass

import cv2
import numpy as np

from ocr.simulation import optics


@dataclass(frozen=True, slots=True)
class Shot:
    """The defaults are a careful photo, as WhatsApp passes it on."""

    side: int = 1600
    quality: int = 70
    fill: float = 0.92  # the page's share of the picture's width or height
    quarter_turns: int = 0
    turn: float = 2  # degrees
    tilt: float = 8  # degrees
    bow: float = 1  # millimetres
    fold: float = 0  # millimetres
    light: float = 0.88
    shadow: float = 0
    glare: float = 0
    blur: float = 0.7  # pixels at 1600
    shake: float = 0
    noise: float = 0.01
    photocopy: bool = False
    printed_at: float = 1
    thumb: bool = False  # over one corner's mark
    cut_corner: bool = False


def photograph(page: np.ndarray, shot: Shot, rng: np.random.Generator, width_mm: float = 297) -> bytes:
    """A JPEG of a flat BGR page."""
    page = _handled(page, shot, page.shape[1] / width_mm, rng)
    size = (
        (shot.side, shot.side * 3 // 4) if page.shape[1] > page.shape[0] else (shot.side * 3 // 4, shot.side)
    )
    x, y = _sight_lines(page.shape, size, shot, page.shape[1] / width_mm, rng)
    shrink = page.shape[1] / (size[0] * shot.fill)
    page = cv2.GaussianBlur(page, (0, 0), max(0.3, 0.4 * shrink))
    table = (rng.uniform(0.6, 1.3) * np.array([70, 95, 125])).tolist()
    seen = cv2.remap(page, x, y, cv2.INTER_LINEAR, borderValue=table).astype(np.float32)
    light = shot.light / 255 * (1 + 0.06 * optics.smooth_noise(seen.shape, 3, rng))
    if shot.shadow:
        light *= optics.hard_shadow(seen.shape, shot.shadow, rng)
    seen *= light[..., None] * np.array([rng.uniform(0.88, 1), 0.98, 1], np.float32)
    if shot.glare:
        seen += (1 - seen) * optics.glare(seen.shape, shot.glare, shot.side / 7, rng)[..., None]
    seen = optics.blurred(seen, shot.blur * shot.side / 1600, shot.shake, rng)
    return optics.as_jpeg(
        np.ascontiguousarray(np.rot90(seen, shot.quarter_turns)), shot.noise, shot.quality, rng
    )


def _handled(page: np.ndarray, shot: Shot, px_per_mm: float, rng: np.random.Generator) -> np.ndarray:
    """What happens to the paper before the camera sees it."""
    height, width = page.shape[:2]
    if shot.printed_at != 1:
        small = cv2.resize(page, None, fx=shot.printed_at, fy=shot.printed_at, interpolation=cv2.INTER_AREA)
        page = np.full_like(page, 255)
        top, left = (height - small.shape[0]) // 2, (width - small.shape[1]) // 2
        page[top : top + small.shape[0], left : left + small.shape[1]] = small
    if shot.photocopy:
        grey = cv2.GaussianBlur(cv2.cvtColor(page, cv2.COLOR_BGR2GRAY), (0, 0), 1) * np.float32(0.55) + 65
        grey += 6 * optics.smooth_noise(grey.shape, 500, rng)
        page = cv2.cvtColor(np.clip(grey, 0, 255).astype(np.uint8), cv2.COLOR_GRAY2BGR)
    if shot.thumb:
        x, y = rng.choice([0.07, 0.93]) * width, rng.choice([0.03, 0.97]) * height
        axes = round(12 * px_per_mm), round(22 * px_per_mm)
        page = cv2.ellipse(
            page.copy(), (round(x), round(y)), axes, rng.uniform(-35, 35), 0, 360, (60, 85, 130), -1
        )
    return page


def _sight_lines(
    shape: tuple[int, ...], size: tuple[int, int], shot: Shot, px_per_mm: float, rng: np.random.Generator
) -> tuple[np.ndarray, np.ndarray]:
    """The point of the page that each pixel of the photo shows."""
    height, width = shape[:2]
    outline = np.array([(0, 0), (width, 0), (width, height), (0, height)], np.float32)
    heading = rng.uniform(0, 2 * np.pi)
    tilt = cv2.Rodrigues(np.radians(shot.tilt) * np.array([np.cos(heading), np.sin(heading), 0]))[0]
    turn = cv2.Rodrigues(np.array([0, 0, np.radians(shot.turn) * rng.choice([-1, 1])]))[0]
    in_space = np.column_stack([outline - (width / 2, height / 2), np.zeros(4)]) @ (turn @ tilt).T
    flat = in_space[:, :2] / (in_space[:, 2:] + 1.1 * max(width, height))
    flat -= (flat.max(axis=0) + flat.min(axis=0)) / 2
    seen = flat * shot.fill * (size / np.ptp(flat, axis=0)).min() + np.array(size) / 2
    if shot.cut_corner:
        corner = seen[rng.integers(4)]
        side = 0 if corner[0] < size[0] / 2 else size[0]
        corner[0] = side + np.sign(side - 1) * size[0] * 0.075
    to_page = cv2.getPerspectiveTransform(seen.astype(np.float32), outline)
    coarse = (np.indices((size[1] // 8, size[0] // 8))[::-1].transpose(1, 2, 0) * 8 + 3.5).astype(np.float32)
    points = cv2.perspectiveTransform(coarse, to_page).astype(np.float32)
    u, v = points[..., 0] / width, points[..., 1] / height
    dome = np.sin(np.pi * u) * (np.sin(np.pi * v) if rng.random() < 0.5 else 1)
    points[..., 1] += shot.bow * px_per_mm * rng.choice([-1, 1]) * dome
    points[..., 0] += shot.bow * px_per_mm * rng.uniform(-0.5, 0.5) * np.sin(np.pi * v)
    for across in (u, v):
        ridge = np.maximum(0, 1 - np.abs(across - rng.uniform(0.42, 0.58)) / rng.uniform(0.15, 0.5))
        points += shot.fold * px_per_mm * ridge[..., None] * rng.uniform(-1, 1, 2).astype(np.float32)
    return cv2.resize(points[..., 0], size), cv2.resize(points[..., 1], size)
