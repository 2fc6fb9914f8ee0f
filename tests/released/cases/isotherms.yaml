units: {length: cm, time: h, concentration: mg/L}
species: [A, B]
flow: {darcy_flux: 1}
layers:
  - thickness: 4
    porosity: 0.4
    dispersivity: 0.5
    dry_density: 1.6 g/cm3
    immobile: {mobile_fraction: 0.8, exchange_rate: 0.1, sorbent_fraction: 0.6}
    sorption:
      A: {type: freundlich, kf: 0.3 L/kg, exponent: 0.8, reference: 2, kinetic: {equilibrium_fraction: 0.5, rate: 0.2}}
      B: {type: langmuir, capacity: 2 mg/kg, affinity: 0.3 L/mg}
  - {thickness: 4, porosity: 0.35, dispersivity: 0.5, dry_density: 1.6 g/cm3,
     sorption: {type: competitive_langmuir, capacity: 1 mg/kg, affinity: {A: 1, B: 0.2}}}
top: {type: inflow, concentration: {file: inflow.csv, interpolation: steps, column: feed}}
bottom: {type: outflow}
output: {times: {from: 1 pv, to: 4 pv, count: 3}, depths: [2, 8]}
solver: {integrator: ida, tolerance: 1e-5}
