"""Prints the actions of a policy that d3rlpy saved. Usage: act_d3rlpy.py POLICY OBSERVATIONS_AS_JSON"""

import json
import sys

import torch

print(json.dumps(torch.jit.load(sys.argv[1])(torch.tensor(json.loads(sys.argv[2]))).tolist()))
