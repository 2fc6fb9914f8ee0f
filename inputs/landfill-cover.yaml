# Water alone: a case with no solute top and bottom. What percolates is left_bottom in water_balance.csv.
title: Percolation through a landfill cover with a capillary barrier
units: {length: cm, time: d}
flow:
  top:
    type: weather
    # A wet season and a dry one. A daily record gives more percolation than its means do.
    rain: {steps: [[0, 3 mm/d], [120, 0.5 mm/d], [300, 3 mm/d]]}
    evaporation: {steps: [[0, 0.5 mm/d], [120, 1.5 mm/d], [300, 0.5 mm/d]]}
    driest_head: -150 m
  bottom: {type: free_drainage}   # a lysimeter's base is {type: seepage}
  initial: {head: -200 cm}
  roots:
    transpiration: {steps: [[0, 0], [120, 2.5 mm/d], [300, 0]]}
    depth: 60 cm
    stress_heads: [-10 cm, -25 cm, -300 cm, -15000 cm]
layers:
  - name: storage
    thickness: 80 cm
    porosity: 0.42                # the saturated water content
    conductivity: 1e-6 m/s
    retention: {type: van_genuchten, residual: 0.06, alpha: 0.015 1/cm, n: 1.45}   # or brooks_corey, or gardner
  - {name: barrier, thickness: 30 cm, soil: sand}   # takes no water until the soil on it is nearly full
output: {times: [60, 120, 210, 300, 365], depths: [20, 50, 80, 110]}
