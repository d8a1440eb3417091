"""pandapower's power flow of a MATPOWER case, with numba. Arguments: the case, and how often to solve it.

Every generator's bus is made a PV bus. Prints JSON: the least processor seconds of a flow, and the voltages.
"""

import json
import sys
import time
import warnings

import numpy as np
import pandapower
from matpowercaseframes import CaseFrames
from pandapower.converter.pypower import from_ppc

warnings.simplefilter("ignore")
frames = CaseFrames(sys.argv[1])
case = {name: getattr(frames, name).to_numpy(float, copy=True) for name in ("bus", "gen", "branch")}
bus = case["bus"]
bus[(bus[:, 1] == 1) & np.isin(bus[:, 0], case["gen"][:, 0]), 1] = 2
network = from_ppc(case | {"baseMVA": frames.baseMVA, "version": "2"}, f_hz=60)

seconds = []
for _ in range(int(sys.argv[2])):
    started = time.process_time()
    pandapower.runpp(network, init="flat", numba=True, tolerance_mva=1e-8)  # It compares this with p.u.
    seconds.append(time.process_time() - started)
print(json.dumps({"seconds": min(seconds), "vm_pu": network.res_bus["vm_pu"].tolist()}))
