units: {length: m, time: a}
flow: {darcy_flux: 0.02}
layers:
  - {thickness: 1, porosity: 0.4, diffusion: 0.01}
  - {thickness: 3, porosity: 0.4, diffusion: 0.01, fractures: {sets: 2, spacing: 1, aperture: 10 um, diffusion: 0.06}}
top: {type: finite_mass, concentration: 1, height: 5, increase: {steps: [[0, 0.01], [20, 0]]}, rate: 0.002}
bottom: {type: aquifer, thickness: 1, porosity: 0.3, darcy_flux: 8, length: 200, half_life: 100}
output: {times: [50, 300], depths: [1, 4]}
