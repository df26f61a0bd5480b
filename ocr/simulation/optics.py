"""What light, lens, sensor and compression do to a picture. Pictures are float32 from 0 to 1."""

import cv2
import numpy as np


def smooth_noise(shape: tuple[int, ...], cells: int, rng: np.random.Generator) -> np.ndarray:
    """A slowly changing field of about unit spread."""
    coarse = rng.standard_normal((cells, cells), np.float32)
    return cv2.resize(coarse, (shape[1], shape[0]), interpolation=cv2.INTER_CUBIC)


def hard_shadow(shape: tuple[int, ...], depth: float, rng: np.random.Generator) -> np.ndarray:
    """The light that is left behind a straight edge across the picture."""
    y, x = (axis.astype(np.float32) for axis in np.ogrid[: shape[0], : shape[1]])
    angle = rng.uniform(0, 2 * np.pi)
    beyond = (x - shape[1] * rng.uniform(0.3, 0.7)) * float(np.cos(angle))
    beyond = beyond + (y - shape[0] * rng.uniform(0.3, 0.7)) * float(np.sin(angle))
    return 1 - depth * np.clip(beyond / rng.uniform(1, 12), 0, 1)


def glare(shape: tuple[int, ...], strength: float, radius: float, rng: np.random.Generator) -> np.ndarray:
    """The share of each pixel that a bright spot washes out."""
    y, x = (axis.astype(np.float32) for axis in np.ogrid[: shape[0], : shape[1]])
    across = np.exp(-(((x - shape[1] * rng.uniform(0.3, 0.7)) / radius) ** 2))
    return strength * across * np.exp(-(((y - shape[0] * rng.uniform(0.3, 0.7)) / radius) ** 2))


def blurred(picture: np.ndarray, sigma: float, shake: float, rng: np.random.Generator) -> np.ndarray:
    """Out of focus by `sigma`, and moved by `shake` pixels while the shutter was open."""
    if shake >= 2:
        kernel = np.zeros((15, 15), np.uint8)
        angle = rng.uniform(0, np.pi)
        reach = np.array([np.cos(angle), np.sin(angle)]) * shake / 2
        start, end = (((7 + sign * reach) * 16).astype(int).tolist() for sign in (-1, 1))
        cv2.line(kernel, start, end, 255, 1, cv2.LINE_AA, shift=4)
        picture = cv2.filter2D(picture, -1, kernel.astype(np.float32) / kernel.sum())
    return cv2.GaussianBlur(picture, (0, 0), sigma)


def as_jpeg(picture: np.ndarray, noise: float, quality: int, rng: np.random.Generator) -> bytes:
    grain = rng.standard_normal(picture.shape[:2], np.float32) * noise
    noisy = picture + (grain if picture.ndim == 2 else grain[..., None])
    exposed = np.clip(noisy * 255, 0, 255).astype(np.uint8)
    return cv2.imencode(".jpg", exposed, [cv2.IMWRITE_JPEG_QUALITY, quality])[1].tobytes()
