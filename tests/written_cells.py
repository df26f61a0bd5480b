"""Clear pictures of table cells, in the simulator's generated hand."""

import cv2
import numpy as np

from ocr.simulation.glyphs import GeneratedWriter


def written_cell(text, seed=1, size=(260, 90), ruled=True):
    rng = np.random.default_rng(seed)
    writer, ink, x = GeneratedWriter(rng, 0.12), np.zeros(size[::-1], np.uint8), 20
    for character in text:
        if character.isdigit():
            glyph = writer(int(character))
            ink[20 : 20 + glyph.shape[0], x : x + glyph.shape[1]] = glyph
            x += glyph.shape[1] + 10
            continue
        strokes = {
            ".": [(3, 63, 4, 63)],
            ",": [(6, 60, 1, 75)],
            ":": [(3, 33, 4, 33), (3, 58, 4, 58)],
            "-": [(-8, 44, 10, 44)],
        }
        for left, top, right, bottom in strokes[character]:
            cv2.line(ink, (x + left, top), (x + right, bottom), 255, 4, cv2.LINE_AA)
        x += 18
    if ruled:
        cv2.rectangle(ink, (2, 3), (size[0] - 4, size[1] - 3), 200, 2)
    grey = 205 - cv2.GaussianBlur(ink, (0, 0), 1) * 0.6 + rng.normal(0, 2, ink.shape)
    return grey.astype(np.uint8)
