"""Train the digit model on crops from `make_crops`, calibrate it and write it as ONNX. Needs PyTorch.

python -m training.train_digits crops-tune/ crops/ -o ocr/digits.onnx
"""

import argparse
import math
import time
from collections import Counter
from pathlib import Path

import numpy as np
import torch
from torch import nn

from ocr.boxes import CLASSES, CROP_HEIGHT, CROP_WIDTH

BATCH = 192
FEATURES = 128
STROKE_LAYERS = 12  # four convolutions; later ones know the digit but forget how this hand draws it


def convolution(inputs: int, outputs: int, size: int = 3, stride: int = 1) -> list[nn.Module]:
    return [
        nn.Conv2d(inputs, outputs, size, stride, size // 2, bias=False),
        nn.BatchNorm2d(outputs),
        nn.ReLU(True),
    ]


class DigitNet(nn.Module):
    """Gives the class scores, and the features by which the reader compares one writer's digits."""

    def __init__(self) -> None:
        super().__init__()
        self.body = nn.Sequential(
            *convolution(2, 32, size=5, stride=2),
            *convolution(32, 32),
            *convolution(32, 64, stride=2),
            *convolution(64, 64),
            *convolution(64, 96, stride=2),
            *convolution(96, 96),
            nn.Flatten(),
            nn.Linear(96 * (CROP_HEIGHT // 8) * (CROP_WIDTH // 8), FEATURES, bias=False),
            nn.BatchNorm1d(FEATURES),
            nn.ReLU(),
        )
        self.head = nn.Linear(FEATURES, CLASSES)

    def forward(self, crops: torch.Tensor) -> tuple[torch.Tensor, torch.Tensor]:
        # The printed lines set a crop's contrast, so a second channel brings out faint ink.
        both = torch.cat([crops, (4 * crops).clamp(max=1)], 1).contiguous(memory_format=torch.channels_last)
        strokes = self.body[:STROKE_LAYERS](both)
        return self.head(self.body[STROKE_LAYERS:](strokes)), nn.functional.avg_pool2d(strokes, 2).flatten(1)


class Muon:
    """Momentum whose steps are made orthogonal (Jordan and others, 2024). PyTorch's takes no convolutions."""

    def __init__(self, weights: list[nn.Parameter]) -> None:
        self._momenta = {weight: torch.zeros_like(weight) for weight in weights}

    @torch.no_grad()
    def step(self, rate: float) -> None:
        for weight, momentum in self._momenta.items():
            assert weight.grad is not None
            momentum.lerp_(weight.grad, 0.1)
            step = weight.grad.lerp(momentum, 0.9).reshape(len(weight), -1).bfloat16()
            step /= step.norm() + 1e-7
            for _ in range(4):
                square = step @ step.T
                step = 3.4445 * step + (2.0315 * square @ square - 4.775 * square) @ step
            # Batch norm follows each of these weights, so a fixed length makes the rate mean one thing.
            weight *= len(weight) ** 0.5 / weight.norm()
            weight.sub_(step.view(weight.shape), alpha=rate)
            weight.grad = None


def load(paths: list[Path]) -> tuple[torch.Tensor, torch.Tensor]:
    files = [np.load(path) for path in paths]
    crops, labels = (
        torch.from_numpy(np.concatenate([file[key] for file in files])) for key in ("crops", "labels")
    )
    return crops[:, None], labels


def train(net: DigitNet, folder: Path, seconds: float, rate: float) -> None:
    """The learning rate follows the clock, so that a run ends on time on any machine."""
    matrices = [weight for weight in net.body[1:].parameters() if weight.ndim > 1]
    others = [weight for weight in net.parameters() if all(weight is not matrix for matrix in matrices)]
    muon, optimiser = Muon(matrices), torch.optim.AdamW(others, weight_decay=0.01, fused=True)
    half_precision = torch.cpu._is_avx512_bf16_supported()
    start, seen, mean_loss = time.monotonic(), 0, 0.0
    net.train()
    passes: Counter[Path] = Counter()
    while True:
        path = min(sorted(folder.glob("*.npz")), key=passes.__getitem__)
        passes[path] += 1
        crops, labels = load([path])
        for batch in torch.randperm(len(labels))[: len(labels) // BATCH * BATCH].split(BATCH):
            progress = (time.monotonic() - start) / seconds
            if progress >= 1:
                print(f"{seen} crops seen in {time.process_time():.0f} s of CPU")
                return
            pace = min(progress / 0.01 + 0.01, 1 - progress)
            optimiser.param_groups[0]["lr"] = 4e-3 * pace
            shift = torch.randint(-1, 2, (2,)).tolist()
            inputs = crops[batch].roll(shift, (2, 3)).float() / 255
            inputs **= (0.2 * torch.randn(BATCH, 1, 1, 1)).exp()  # lighter and heavier ink
            with torch.autocast("cpu", torch.bfloat16, enabled=half_precision):
                scores, _ = net(inputs)
            loss = nn.functional.cross_entropy(scores.float(), labels[batch], label_smoothing=0.002)
            optimiser.zero_grad()
            loss.backward()
            optimiser.step()
            muon.step(rate * pace)
            seen, mean_loss = seen + BATCH, 0.99 * mean_loss + 0.01 * loss.item()
            if seen % (BATCH * 250) == 0:
                print(f"{progress:.0%}: {seen} crops, loss {mean_loss:.3f}", flush=True)


@torch.no_grad()
def calibrate(net: DigitNet, crops: torch.Tensor, labels: torch.Tensor) -> None:
    """Scale the scores so that they are honest probabilities for writers outside training."""
    net.eval()
    scores = torch.cat([net(batch.float() / 255)[0] for batch in crops.split(256)])
    temperatures = [math.exp(step / 20) for step in range(-10, 15)]
    best = min(temperatures, key=lambda t: nn.functional.cross_entropy(scores / t, labels).item())
    net.head.weight /= best
    net.head.bias /= best
    right = (scores.argmax(1) == labels).float()
    print(
        f"temperature {best:.2f}; right by class:",
        [f"{right[labels == c].mean():.3f}" for c in range(CLASSES)],
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("tune", type=Path)
    parser.add_argument("train", type=Path)
    parser.add_argument("-o", "--output", type=Path, required=True)
    parser.add_argument("--minutes", type=float, default=16, help="0 only calibrates and writes")
    parser.add_argument("--rate", type=float, default=0.02)
    parser.add_argument("--resume", type=Path, help="weights (.pt) to start from")
    parser.add_argument("--weights", type=Path, help="where to keep the weights (.pt)")
    options = parser.parse_args()
    torch.set_num_threads(1)
    torch.manual_seed(0)
    net = DigitNet().to(memory_format=torch.channels_last)
    if options.resume:
        net.load_state_dict(torch.load(options.resume))
    if options.minutes:
        train(net, options.train, options.minutes * 60, options.rate)
    if options.weights:
        torch.save(net.state_dict(), options.weights)
    calibrate(net, *load(sorted(options.tune.glob("*.npz"))))
    torch.onnx.export(
        net.to(memory_format=torch.contiguous_format),
        (torch.zeros(2, 1, CROP_HEIGHT, CROP_WIDTH),),
        options.output,
        input_names=["crops"],
        output_names=["scores", "features"],
        dynamic_axes={name: {0: "count"} for name in ("crops", "scores", "features")},
        dynamo=False,  # the newer exporter writes this machine's file paths into the model
    )


if __name__ == "__main__":
    main()
