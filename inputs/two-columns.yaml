# Run it with: solve fit two-columns.yaml
# That needs its data beside it. This gives synthetic ones: solve new two-columns.csv > two-columns.csv
title: Bromide through one sand at two pump rates
units: {length: cm, time: h, concentration: mg/L}
start: 2026-03-02 09:00           # time 0, so that tables may give dates
species: [Br]
flow: {discharge: 0.25 mL/min, diameter: 2.5 cm}
layers:                           # the fit starts from these values
  - name: sand
    thickness: 20 cm
    porosity: 0.36
    dispersivity: 1 cm
    immobile: {mobile_fraction: 0.9, exchange_rate: 0.1 1/h}
top: {type: inflow, concentration: {steps: [[0, 50], [200 min, 0]]}}
bottom: {type: outflow}
output: {times: {from: 0, to: 24, step: 0.25}, depths: [20]}
fit:
  residuals: log                  # so that the tail counts as much as the peak
  parameters:                     # shared by both experiments
    layers.sand.dispersivity: {min: 0.01 cm, max: 10 cm}
    layers.sand.immobile.mobile_fraction: {min: 0.3, max: 0.99}
  data:
    - &slow
      name: slow
      file: two-columns.csv       # or a workbook, with its sheet
      where: {Run: A}             # its rows of the table
      column: Br
      censored: limit             # at <0.05, only a prediction above 0.05 is a residual
      depth: 20 cm
      quantity: flux_concentration
      parameters:                 # fitted for this experiment alone
        layers.sand.immobile.exchange_rate: {min: 0.001, max: 10}
    - <<: *slow                   # the same, except for
      name: fast
      where: {Run: B}
      set:                        # its own conditions
        start: 2026-03-04 10:30
        flow.discharge: 1 mL/min
        top.concentration: {steps: [[0, 50], [50 min, 0]]}
