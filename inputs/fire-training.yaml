# A surfactant gathers where water meets air, so a sand holds more of it the drier it is.
# The values are examples: take those of your own soil and compound.
title: PFAS under a fire-training site, held at the air-water interface
units: {length: cm, time: a, concentration: mg/L}
species: [PFOS]
flow:
  top: {type: weather, rain: 30 cm/a}   # the net recharge
  bottom: {type: head, head: 0}         # the water table
  initial: steady
layers:
  - name: sand
    thickness: 300 cm
    soil: loamy_sand
    dispersivity: 15 cm
    free_diffusion: 5e-6 cm2/s
    dry_density: 1.6 g/cm3
    sorption: {type: linear, kd: 0.3 mL/g}
    air_water_interface:
      area: {type: linear, max: 300 1/cm}   # or a value, or {type: thermodynamic, scale: 4}
      kaw: 0.02 cm                          # or, for these two, szyszkowski: {a: ..., b: ...} and a molar_mass
      half_saturation: 4 mg/L
top: {type: inflow, concentration: {steps: [[0, 5], [20, 0]]}}   # twenty years of training
bottom: {type: outflow}
output: {times: [10, 20, 40, 60, 100], depths: [50, 100, 200, 300]}
