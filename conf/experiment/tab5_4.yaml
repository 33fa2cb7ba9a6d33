defaults: [shared/subsolvers, _self_]

title: Solvers of the Newton subproblem, at ρ = 0.1
source: Kyrillidis 2014, Table 5.4

claimed_in: {"*": Table 5.4}

statements: {}  # the text speaks of both tables at once: see tab5_3
# On the whole of Estrogen, with cap=100, dFISTA and BCDC take 12 outer iterations, and QUIC 114.
# pFISTA, FastAS and ProxGrad1 are stopped.
counted: {dFISTA: 3, ProxGrad1: 1300}  # ProxGrad1's margin is 30%
cases:  # printed: iterations, factorisations, seconds
  Estrogen:
    {n: 692, rho: 0.1, printed:
      {pFISTA: [34, 101, 357.25], "pFISTA [gpu]": [34, 101, 300.90], dFISTA: [14, 32, 12.51],
       "dFISTA [gpu]": [14, 32, 11.18], BCDC: [13, 48, 1839.17], QUIC: [30, 88, 573.87],
       ProxGrad1: [4345, 4345, 224.95]}}
  Arabidopsis:
    {n: 834, rho: 0.1, printed:
      {pFISTA: [57, 148, 1056.90], "pFISTA [gpu]": [57, 148, 730.07], dFISTA: [12, 35, 15.53],
       "dFISTA [gpu]": [12, 35, 11.18], BCDC: [15, 50, 4806.62], QUIC: [36, 95, 1255.13],
       ProxGrad1: [6640, 6640, 532.77]}}
  Leukemia:
    {n: 1255, rho: 0.1, printed:
      {pFISTA: [143, 242, 7490.27], "pFISTA [gpu]": [143, 242, 6083.06], dFISTA: [12, 34, 38.73],
       "dFISTA [gpu]": [12, 34, 33.45], QUIC: [36, 95, 4260.97], ProxGrad1: [9225, 9225, 1797.49]}}
  Hereditary:
    {n: 1869, rho: 0.1, printed:
      {dFISTA: [14, 44, 150.03], "dFISTA [gpu]": [14, 44, 121.37]}}
