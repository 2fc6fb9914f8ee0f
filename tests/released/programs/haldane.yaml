title: Phenol degrading in a closed flask
units: {length: m, time: d, concentration: mg/L}
layers: [{thickness: 1, porosity: 0.4, diffusion: 0.01, initial: 50 mg/L}]
reactions: [{type: haldane, max_rate: 10 mg/L/d, half_saturation: 1 mg/L, inhibition: 48 mg/L}]
top: {type: zero_flux}
bottom: {type: zero_flux}
output: {times: [2, 4, 6.66094379], depths: [0, 1]}
