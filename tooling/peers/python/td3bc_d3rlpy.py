"""From a CSV log to a saved TD3+BC policy in d3rlpy. Usage: td3bc_d3rlpy.py LOG STEPS THREADS FOLDER"""

import sys

import d3rlpy
import pandas as pd
import torch

log, steps, threads, folder = sys.argv[1], int(sys.argv[2]), int(sys.argv[3]), sys.argv[4]
torch.set_num_threads(threads)
torch.set_flush_denormal(True)
d3rlpy.seed(0)
frame = pd.read_csv(log)
columns = [frame.filter(regex=f"^{name}").to_numpy("float32") for name in ("state", "action", "reward")]
dataset = d3rlpy.dataset.MDPDataset(*columns, frame["terminated"].to_numpy(), frame["truncated"].to_numpy())
# Its default sizes, rates and noise are those that the comparison gives Ballast.
method = d3rlpy.algos.TD3PlusBCConfig(
    observation_scaler=d3rlpy.preprocessing.StandardObservationScaler(),
    reward_scaler=d3rlpy.preprocessing.StandardRewardScaler(),
).create("cpu:0")
method.fit(dataset, steps, steps, logger_adapter=d3rlpy.logging.NoopAdapterFactory(), show_progress=False)
# Its save_policy needs TorchScript, which PyTorch has dropped.
method.save(f"{folder}/policy.d3")
