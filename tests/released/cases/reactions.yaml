units: {length: m, time: d, concentration: mg/L}
species: [A, B, C]
layers: [{thickness: 1, porosity: 0.4, diffusion: 0.01, dry_density: 1.5 kg/L, sorption: {type: linear, kd: {A: 0.2 mL/g}}}]
reactions:
  - {type: decay, species: A, rate: 0.05, phases: [dissolved], zones: [mobile], products: {B: 0.7}}
  - {type: monod, species: B, max_rate: 0.05, half_saturation: 0.5, products: {C: 1}}
  - {type: zero_order, rate: {C: 0.001}}
  - {type: formula, rate: "k * A * C / (1 + z)", parameters: {k: 0.02 L/mg/d}, change: {A: -1, C: -2}}
initial: {A: {linear: [[0, 2], [1, 0]]}}
top: {type: flux, flux: {A: 0.01}}
bottom: {type: zero_flux}
output: {times: {from: 1, to: 100, count: 3, spacing: log}, depths: {from: 0, to: 1, count: 2}}
