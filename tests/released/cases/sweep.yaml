title: "Sweep: every distribution"
units: {length: m, time: a, concentration: mg/L}
flow: {darcy_flux: 0.03}
layers: [{name: clay, thickness: 4, porosity: 0.4, diffusion: 0.01}]
top: {type: finite_mass, concentration: 1000, height: 7.5, collection: {steps: [[0, &collected 0.27], [50, 0.1], [80, *collected ]]}}
bottom: {type: aquifer, thickness: 3, porosity: 0.3, darcy_flux: 6, length: 200}
output: {times: [100, 400], limit: 150}
sweep:
  samples: 2
  seed: 3
  vary:
    layers.clay.thickness: [3, 4]
    layers.clay.diffusion: {type: lognormal, median: 0.01, geometric_sd: 1.5}
    layers.clay.porosity: {type: normal, mean: 0.4, sd: 0.03, min: 0.3, max: 0.5}
    flow.darcy_flux: {type: triangular, min: 0.01, mode: 0.02, max: 0.03}
    top.height: {distribution: uniform, min: 5, max: 10}
    bottom.darcy_flux: {type: log_uniform, min: 4, max: 12}
