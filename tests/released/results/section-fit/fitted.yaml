units: {length: m, time: a, concentration: mg/L}
section: {source_width: 20, source_edge: 2}
flow: {darcy_flux: 0.03}
layers:
  - thickness: 2
    porosity: 0.4
    diffusion: 0.01
    lateral_diffusion: 0.03
    transverse_dispersivity: 0.1
top: {type: concentration, concentration: 65.9133415362 mg/L}
bottom:
  type: aquifer
  thickness: 2
  porosity: 0.3
  darcy_flux: 1
  dispersion: 5
output: {times: [30], depths: [1, 2], offsets: [0, 12]}
fit:
  data: {file: ../../cases/well.csv, depth: 2, offset: 12}
  parameters:
    top.concentration: {min: 1, max: 1000}
  starts: 1
