units: {length: m, time: d}
flow: {darcy_flux: 0.1}
layers:
  - {thickness: 1, porosity: 0.4, dispersivity: 0.1, cells: 10, grading: 1.1}
  - {thickness: 1, porosity: 0.3, dispersivity: 0.1}
top: {type: concentration, concentration: 1}
bottom: {type: infinite}
output: {times: [5], depths: [0.5, 1.5]}
solver: {scheme: upwind, cells: 30, time_step: 0.1}
compare: {schemes: [upwind, central], cells: [20, 40]}
