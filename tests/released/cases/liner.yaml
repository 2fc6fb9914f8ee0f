title: A composite liner with a drain
units: {length: m, time: a, concentration: mg/L, mass_per_area: g/m2}
species: [benzene, chloride]
molar_mass: {benzene: 78.11 g/mol}
flow:
  leakage: {contact: poor, head: {steps: [[0, 0.3 m], [40, 2 m]]}, thickness: 0.6 m, conductivity: 1e-9 m/s,
            holes: [{density: 25 1/ha, area: 1 cm2}, {density: 5 holes/ha, area: 3 mm2}]}
layers:
  - {name: geomembrane, thickness: 1.5 mm, porosity: 1, diffusion: {benzene: 3e-13 m2/s, chloride: 1e-13 m2/s},
     partition: {benzene: 30, chloride: 1}}
  - &clay {name: clay, thickness: 0.6 m, porosity: 0.4, diffusion: 0.02, dispersivity: 1 cm, retardation: {benzene: 2}}
  - {name: drain, thickness: 0.3, porosity: 0.3, diffusion: 0.05, drain: 1e-4, lateral_flow: {darcy_flux: 0.5, length: 100}}
  - {<<: *clay, name: till, thickness: 2, initial: {chloride: 20}, reactions: [{type: decay, half_life: {benzene: 30}}]}
top:
  type: finite_mass
  concentration: {benzene: 0.02 mmol/L, chloride: 1500}
  waste: {thickness: 20 m, density: 600 kg/m3, mass_fraction: {benzene: 0.0002 %, chloride: 0.18 %}}
  collection: {linear: [[0, 0.15], [60, 0.15], [80, 0.02]]}
  half_life: {benzene: 25}
bottom: {type: aquifer, thickness: 2, porosity: 0.3, darcy_flux: 4, length: 300, concentration: {chloride: 5}, rate: {benzene: 0.01}}
output: {times: [0, 50, 300], depths: [0, 0.3, 2.9015], limit: {chloride: 250}}
