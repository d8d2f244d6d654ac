"""Writes one small log with minari, d3rlpy, pandas, h5py and NumPy, for the data package's tests to read.

    python tooling/peers/python/write_logs.py packages/data/test/fixtures

expected.json lists each episode's steps as [state, action, reward, next state], and how it ended.
"""

import json
import os
import sys
import warnings
from pathlib import Path

out = Path(sys.argv[1]).resolve()
out.mkdir(parents=True)
os.environ["MINARI_DATASETS_PATH"] = str(out)
warnings.simplefilter("ignore")

import d3rlpy
import gymnasium as gym
import h5py
import minari
import numpy as np
import pandas as pd
from minari.data_collector import EpisodeBuffer

LENGTHS, TERMINATED = [3, 1, 4], [True, True, False]
rng = np.random.default_rng(0)


def eighths(*shape):
    """Numbers that half precision holds exactly."""
    return rng.integers(-15, 16, shape) / 8


episodes = [(eighths(n + 1, 2), eighths(n, 1), eighths(n), ended) for n, ended in zip(LENGTHS, TERMINATED)]
expected = [
    {
        "steps": [[s[t].tolist(), a[t].tolist(), r[t], s[t + 1].tolist()] for t in range(len(r))],
        "end": "terminated" if ended else "truncated",
    }
    for s, a, r, ended in episodes
]
(out / "expected.json").write_text(json.dumps(expected))


def last(n, flag):
    return (np.arange(n) == n - 1) & flag


flat = {
    "observations": np.concatenate([s[:-1] for s, *_ in episodes]),
    "actions": np.concatenate([a for _, a, *_ in episodes]),
    "rewards": np.concatenate([r for *_, r, _ in episodes]),
    "next_observations": np.concatenate([s[1:] for s, *_ in episodes]),
    "terminals": np.concatenate([last(n, ended) for n, ended in zip(LENGTHS, TERMINATED)]),
    "timeouts": np.concatenate([last(n, not ended) for n, ended in zip(LENGTHS, TERMINATED)]),
}

# Minari
box = gym.spaces.Box(-2, 2, (1,), np.float64)
for name, data_format, space, observe in [
    ("minari-hdf5-v0", "hdf5", gym.spaces.Box(-np.inf, np.inf, (2,), np.float64), lambda s: s),
    ("minari-arrow-v0", "arrow", gym.spaces.Box(-np.inf, np.inf, (2,), np.float64), lambda s: s),
    ("minari-dict-v0", "parquet", gym.spaces.Dict(a=box, b=box), lambda s: {"a": s[:, :1], "b": s[:, 1:]}),
    ("minari-tuple-v0", "hdf5", gym.spaces.Tuple((box, box)), lambda s: (s[:, :1], s[:, 1:])),
]:
    buffers = [
        EpisodeBuffer(
            observations=observe(s), actions=a, rewards=r, terminations=last(len(r), ended), truncations=last(len(r), not ended)
        )
        for s, a, r, ended in episodes
    ]
    minari.create_dataset_from_buffers(name, buffers, observation_space=space, action_space=box, data_format=data_format)

# d3rlpy
with open(out / "d3rlpy-v2.h5", "w+b") as file:
    columns = {key: value for key, value in flat.items() if key != "next_observations"}
    d3rlpy.dataset.MDPDataset(**columns).dump(file)

# D4RL's layout, and NumPy's less usual ones
with h5py.File(out / "d4rl.hdf5", "w") as file:
    for key, value in flat.items():
        file.create_dataset(key, data=value.astype({"actions": "f2", "rewards": ">f4"}.get(key, value.dtype)), compression="gzip")
    file["infos/qpos"] = flat["observations"]
    file["metadata/algorithm"] = "random"
np.savez(out / "plain.npz", **flat, infos=np.array([{}] * sum(LENGTHS)))
np.savez_compressed(
    out / "unusual.npz",
    **{**flat, "observations": np.asfortranarray(flat["observations"]), "actions": flat["actions"].astype("f2"), "rewards": flat["rewards"].astype(">f8")},
)
np.savez(out / "pickled.npz", **{**flat, "observations": np.array([{}] * sum(LENGTHS))})

# pandas, with the rows out of order
frame = pd.DataFrame({"episode": np.repeat(["ep 9", "ep 10", "ep 11"], LENGTHS)})
frame["timestamp"] = pd.date_range("2024-01-31 22:00", periods=len(frame), freq="h")
nested = frame.assign(**{key: list(value) for key, value in flat.items()})
for key, name in [("observations", "state"), ("actions", "action"), ("next_observations", "next_state")]:
    for index, column in enumerate(flat[key].T):
        frame[f"{name}_{index}"] = column
frame = frame.assign(reward=flat["rewards"], terminated=flat["terminals"], truncated=flat["timeouts"])
frame = frame.sample(frac=1, random_state=0)
frame.to_csv(out / "pandas.csv")
frame.to_csv(out / "pandas.csv.zip", sep=";", decimal=",", encoding="utf-16", date_format="%d.%m.%Y %H:%M")
frame.to_excel(out / "pandas.xlsx", startrow=2, startcol=1, engine="openpyxl")
frame.sort_index().set_index(["episode", "timestamp"]).to_excel(out / "pandas-merged.xlsx", engine="xlsxwriter")
frame.to_json(out / "pandas.jsonl", orient="records", lines=True, date_format="iso")
for orient in ["columns", "split", "index", "table"]:
    frame.to_json(out / f"pandas-{orient}.json", orient=orient, date_format="iso", indent=1 if orient == "table" else 0)
frame.astype({"episode": "category"}).to_parquet(out / "pandas.parquet", row_group_size=5)
frame.to_feather(out / "pandas.feather")
nested.to_csv(out / "pandas-lists.csv", index=False)
nested.to_parquet(out / "pandas-lists.parquet", compression="zstd")
