# A landfill of finite mass, a clay barrier and an aquifer (the data of POLLUTEv10's example 4).
title: A landfill on 4 m of clay over an aquifer
units: {length: m, time: a, concentration: mg/L, mass_per_area: g/m2}  # of bare numbers, and of the results
flow: {darcy_flux: 0.03 m/a}      # positive downward
layers:                           # from the top down
  - name: clay
    thickness: 4 m
    porosity: 0.4
    diffusion: 0.01 m2/a          # in the pore water, tortuosity included
top:
  type: finite_mass
  concentration: 1000 mg/L        # in the leachate at the start
  height: 7.5 m                   # the leachable mass per area, over that concentration
  collection: 0.27 m/a            # leachate taken away by the drains
bottom:
  type: aquifer
  thickness: 3 m
  porosity: 0.3
  darcy_flux: 6 m/a               # where the aquifer leaves the site
  length: 200 m                   # of the landfill, along that flow
output:
  times: [25, 50, 100, 200, 400]
  depths: [0, 1, 2, 3, 4]         # 0 is the leachate, and 4 the aquifer
  limit: 125 mg/L                 # report when each depth first exceeds this
