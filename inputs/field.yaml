# Richards's equation under rain and evaporation, with a crop that takes water and a pesticide that sorbs and decays.
title: A pesticide in a cropped field under weather
units: {length: cm, time: d, concentration: mg/L}
flow:
  top:
    type: weather                 # rain that the soil cannot take runs off, and a dry surface limits evaporation
    # For a daily record: rain: {file: weather.csv, column: rain, interpolation: steps}
    rain: {steps: [[0, 12 mm/d], [2, 0], [14, 30 mm/d], [15, 0], [31, 8 mm/d], [36, 0], [60, 25 mm/d], [63, 0]]}
    evaporation: 1 mm/d           # potential, from the soil
    driest_head: -150 m
  bottom: {type: free_drainage}   # the water table is far below; else {type: head, head: 0}
  initial: {head: -100 cm}        # a suction is negative; or {water_table: 3 m}, or steady
  roots:
    transpiration: 2 mm/d         # potential
    depth: 50 cm
    distribution: linear
    stress_heads: [-10 cm, -25 cm, -400 cm, -8000 cm]
layers:
  - name: topsoil
    thickness: 40 cm
    soil: loam                    # gives porosity, conductivity and retention, any of which you may set
    dispersivity: 5 cm
    free_diffusion: 0.5 cm2/d
    dry_density: 1.5 g/cm3
    sorption: {type: linear, kd: 0.2 mL/g}
  - {name: subsoil, thickness: 60 cm, soil: sandy_loam, dispersivity: 5 cm, free_diffusion: 0.5 cm2/d}
reactions: [{type: decay, half_life: 60 d}]
top: {type: inflow, concentration: {steps: [[0, 10], [2, 0]]}}   # in the first rain
bottom: {type: outflow}
output: {times: [2, 15, 36, 63, 90], depths: [10, 30, 60, 100]}
