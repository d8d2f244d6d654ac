"""Seconds for each billion operations of a large float32 matrix product, in PyTorch's BLAS."""

import torch
from side import seconds_each, serve, settings

given = settings()
torch.set_num_threads(given["threads"])
a, b, out = (torch.randn(given["size"], given["size"]) for _ in range(3))
serve(lambda: seconds_each(lambda: torch.mm(a, b, out=out), least=0.5) / (2e-9 * given["size"] ** 3), [], torch.__version__)
