"""Prints the actions of a policy that d3rlpy saved. Usage: act_d3rlpy.py POLICY OBSERVATIONS_AS_JSON"""

import json
import sys

import d3rlpy
import numpy as np

print(json.dumps(d3rlpy.load_learnable(sys.argv[1]).predict(np.array(json.loads(sys.argv[2]), "float32")).tolist()))
