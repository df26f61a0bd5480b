"""Train the cell model on cells from `make_cells` and write it as ONNX. Needs PyTorch.

python -m training.train_cells cells-tune.npz cells-train.npz -o ocr/freehand/cells.onnx
"""

import argparse
import time
from collections.abc import Iterator
from itertools import groupby
from pathlib import Path

import numpy as np
import torch
from torch import nn

from ocr.freehand.ctc import CLASSES, encode
from ocr.freehand.ink import FULL_INK, HEIGHT
from training.train_digits import Muon

BATCH = 64
Cells = list[tuple[torch.Tensor, np.ndarray]]  # strips of one width, and their labels


def layer(
    inputs: int, outputs: int, size: tuple[int, int] = (3, 3), stride: tuple[int, int] = (1, 1)
) -> nn.Module:
    convolution = nn.Conv2d(inputs, outputs, size, stride, (size[0] // 2, size[1] // 2), bias=False)
    return nn.Sequential(convolution, nn.BatchNorm2d(outputs), nn.ReLU(True))


class CellNet(nn.Module):
    """Class scores for every fourth column of a strip of any width."""

    def __init__(self) -> None:
        super().__init__()
        self.body = nn.Sequential(
            layer(1, 32, (5, 5), (2, 2)),
            layer(32, 32),
            layer(32, 64, stride=(2, 2)),
            layer(64, 64),
            layer(64, 96, stride=(2, 1)),
            layer(96, 96),
            layer(96, 128, stride=(2, 1)),
        )
        self.context = nn.ModuleList(layer(128, 128, (1, size)) for size in (3, 5, 3))
        self.head = nn.Conv2d(128, CLASSES, 1)

    def forward(self, strips: torch.Tensor) -> torch.Tensor:
        features = self.body(strips).sum(2, keepdim=True)
        for block in self.context:
            features = features + block(features)
        return self.head(features)[:, :, 0].transpose(1, 2)


def load(paths: list[Path]) -> Cells:
    return [
        (torch.from_numpy(file[key])[:, None], file[key.replace("strips", "labels")])
        for file in map(np.load, paths)
        for key in file
        if key.startswith("strips")
    ]


def batches(cells: Cells) -> Iterator[tuple[torch.Tensor, np.ndarray]]:
    """Shuffled for ever, and changed a little on each pass."""
    while True:
        parts = [(group, rows) for group in cells for rows in torch.randperm(len(group[1])).split(BATCH)[:-1]]
        for index in torch.randperm(len(parts)).tolist():
            (strips, labels), rows = parts[index]
            warp = torch.eye(2, 3) + torch.randn(BATCH, 2, 3) * torch.tensor(
                [[0.03, 0.03, 0.015], [0.04, 0.05, 0.03]]
            )
            warp[:, 0, 0] += 0.02  # rather shrink than cut a digit off
            inputs = strips[rows].float() / FULL_INK
            grid = nn.functional.affine_grid(warp, list(inputs.shape), align_corners=False)
            inputs = nn.functional.grid_sample(inputs, grid, align_corners=False)
            yield inputs * (0.75 + 0.5 * torch.rand(BATCH, 1, 1, 1)), labels[rows.numpy()]


def train(net: CellNet, cells: Cells, seconds: float, rate: float) -> None:
    """The learning rate follows the clock, so that a run ends on time on any machine."""
    inner = [*net.body[1:].parameters(), *net.context.parameters()]
    matrices = [weight for weight in inner if weight.ndim > 1]
    others = [weight for weight in net.parameters() if all(weight is not matrix for matrix in matrices)]
    muon, optimiser = Muon(matrices), torch.optim.AdamW(others, weight_decay=0.01, fused=True)
    half_precision = torch.cpu._is_avx512_bf16_supported()
    start, mean_loss = time.monotonic(), 0.0
    net.train()
    for step, (inputs, labels) in enumerate(batches(cells), 1):
        progress = (time.monotonic() - start) / seconds
        if progress >= 1:
            print(f"{step * BATCH} cells seen in {time.process_time():.0f} s of CPU")
            return
        pace = min(progress / 0.01 + 0.01, 1 - progress)
        optimiser.param_groups[0]["lr"] = 3e-3 * pace
        with torch.autocast("cpu", torch.bfloat16, enabled=half_precision):
            scores = net(inputs.contiguous(memory_format=torch.channels_last))
        frames = scores.float().log_softmax(2).transpose(0, 1)
        targets = torch.tensor(encode("".join(labels)))
        sizes = (len(frames),) * BATCH, tuple(map(len, labels))
        loss = nn.functional.ctc_loss(frames, targets, *sizes, reduction="sum", zero_infinity=True) / BATCH
        optimiser.zero_grad()
        loss.backward()
        optimiser.step()
        muon.step(rate * pace)
        mean_loss = 0.99 * mean_loss + 0.01 * loss.item()
        if step % 500 == 0:
            print(f"{progress:.0%}: {step * BATCH} cells, loss {mean_loss:.3f}", flush=True)


@torch.no_grad()
def share_right(net: CellNet, cells: Cells) -> float:
    net.eval()
    right = []
    for strips, labels in cells:
        paths = torch.cat([net(batch.float() / FULL_INK).argmax(2) for batch in strips.split(BATCH)])
        for path, label in zip(paths.tolist(), labels, strict=True):
            right.append([code for code, _ in groupby(path) if code] == encode(label))
    return float(np.mean(right))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("tune", type=Path)
    parser.add_argument("train", type=Path, nargs="+")
    parser.add_argument("-o", "--output", type=Path, required=True)
    parser.add_argument("--minutes", type=float, default=20)
    parser.add_argument("--rate", type=float, default=0.02)
    parser.add_argument("--resume", type=Path, help="weights (.pt) to start from")
    parser.add_argument("--weights", type=Path, help="where to keep the weights (.pt)")
    options = parser.parse_args()
    torch.set_num_threads(1)
    torch.manual_seed(0)
    net = CellNet().to(memory_format=torch.channels_last)
    if options.resume:
        net.load_state_dict(torch.load(options.resume))
    train(net, load(options.train), options.minutes * 60, options.rate)
    if options.weights:
        torch.save(net.state_dict(), options.weights)
    print(f"{share_right(net, load([options.tune])):.1%} of the tuning cells are wholly right")
    torch.onnx.export(
        net.to(memory_format=torch.contiguous_format),
        (torch.zeros(2, 1, HEIGHT, 80),),
        options.output,
        input_names=["strips"],
        output_names=["scores"],
        dynamic_axes={"strips": {0: "count", 3: "width"}, "scores": {0: "count", 1: "frames"}},
        dynamo=False,  # the newer exporter writes this machine's file paths into the model
    )


if __name__ == "__main__":
    main()
