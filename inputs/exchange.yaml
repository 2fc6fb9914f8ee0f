title: Calcium displaces sodium and potassium from an exchanger
units: {length: cm, time: h, concentration: mmol/L}
species: [Na, K, Ca, Cl]
flow: {darcy_flux: 1 cm/h}
layers:
  - name: sand
    thickness: 15 cm
    porosity: 0.38
    dispersivity: 0.5 cm
    dry_density: 1.6 g/cm3
    initial: {Na: 8, K: 0.5, Ca: 0.5, Cl: 9.5}   # the exchanger starts at equilibrium with this water
    sorption:
      type: exchange
      capacity: 0.6 meq/100 g
      charge: {Na: 1, K: 1, Ca: 2}                # Cl has none, so it takes no part
      log_k: {Na: 0, K: 0.7, Ca: 0.8}             # of the half reactions, relative to Na
top: {type: inflow, concentration: {Ca: 3, Cl: 6}}
bottom: {type: outflow}
output: {times: {from: 1, to: 48, step: 1}, depths: [15]}
