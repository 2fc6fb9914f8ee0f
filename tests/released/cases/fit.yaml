units: {length: cm, time: h, concentration: mg/L}
species: [bromide]
flow: {darcy_flux: 1}
layers: [{name: sand, thickness: 10, porosity: 0.4, dispersivity: 1}]
top: {type: inflow, concentration: 50}
bottom: {type: outflow}
output: {times: [4]}
fit:
  data:
    - {file: effluent.csv, depth: 10, quantity: flux_concentration, c0: 50 mg/L, column: C/C0, species: bromide}
    - {file: profile.csv, time: 2, weight: 0.5}
  parameters: {layers.sand.dispersivity: {min: 0.05, max: 5}, layers.sand.porosity: {min: 0.2, max: 0.6}}
  starts: 3
  seed: 7
