# Run it with: solve fit fit.yaml
# That needs your data beside this file: a table with the columns `time [d]` and `concentration`.
# This gives a synthetic one: solve new synthetic-outlet.csv > synthetic-outlet.csv
title: Fitting the mobile-immobile model to an outlet curve
units: {length: cm, time: d}
flow: {darcy_flux: 10 cm/d}
layers:                           # the fit starts from these values
  - name: soil
    thickness: 30 cm
    porosity: 0.4
    dispersivity: 1 cm
    immobile: {mobile_fraction: 0.9, exchange_rate: 1 1/d}
top: {type: inflow, concentration: {steps: [[0, 1], [2 d, 0]]}}
bottom: {type: infinite}
output: {times: {from: 0.1, to: 8, count: 80}, depths: [30]}
fit:
  data:
    file: synthetic-outlet.csv    # found beside this file
    depth: 30 cm
    quantity: flux_concentration  # of the effluent; `concentration` is that of the pore water
  parameters:
    layers.soil.dispersivity: {min: 0.01 cm, max: 30 cm}
    layers.soil.immobile.mobile_fraction: {min: 0.05, max: 0.999}
    layers.soil.immobile.exchange_rate: {min: 0.001, max: 100}
