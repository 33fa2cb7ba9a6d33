defaults: [shared/subsolvers, _self_]

title: Solvers of the Newton subproblem, at ρ = 0.5
source: Kyrillidis 2014, Table 5.3

claimed_in: {"*": "Section 5.4.2, Tables 5.3 and 5.4", iterations/*: Table 5.3}

statements:  # of this table and the next
  time:
    {says: dFISTA takes the least time., method: dFISTA, measure: seconds,
     rivals: &others [pFISTA, FastAS, BCDC, QUIC, ProxGrad1]}
  factorisations:
    {says: dFISTA needs the fewest factorisations., method: dFISTA, measure: factorisations,
     rivals: *others}

# On the whole of Estrogen, all our methods reach the optimum below. Their outer iterations are:
# dFISTA 8, pFISTA 11, FastAS 8, BCDC 8, QUIC 24, ProxGrad1 764.
counted: {dFISTA: 3, ProxGrad1: 52}  # ProxGrad1's margin is 30%
cases:  # printed: iterations, factorisations, seconds
  Estrogen:
    {n: 692, rho: 0.5, optimum: 923.104246042393, trials: {quick: 1, paper: 3}, printed:
      {pFISTA: [9, 29, 13.10], "pFISTA [gpu]": [9, 29, 10.70], dFISTA: [8, 16, 4.66],
       "dFISTA [gpu]": [8, 16, 4.16], FastAS: [7, 24, 28.69], BCDC: [8, 25, 90.35],
       QUIC: [11, 29, 21.61], ProxGrad1: [175, 175, 8.82]}}
  Arabidopsis:
    {n: 834, rho: 0.5, printed:
      {pFISTA: [10, 35, 24.76], "pFISTA [gpu]": [10, 35, 16.81], dFISTA: [10, 17, 10.92],
       "dFISTA [gpu]": [10, 17, 7.89], FastAS: [8, 27, 96.93], BCDC: [9, 28, 227.27],
       QUIC: [10, 35, 50.67], ProxGrad1: [226, 226, 17.78]}}
  Leukemia:
    {n: 1255, rho: 0.5, printed:
      {pFISTA: [9, 31, 286.57], "pFISTA [gpu]": [9, 31, 231.97], dFISTA: [14, 22, 50.19],
       "dFISTA [gpu]": [14, 22, 43.53], FastAS: [9, 31, 532.11], BCDC: [9, 31, 549.80],
       QUIC: [10, 35, 119.06], ProxGrad1: [230, 230, 44.06]}}
  Hereditary:
    {n: 1869, rho: 0.5, printed:
      {pFISTA: [17, 80, 1608.66], "pFISTA [gpu]": [17, 80, 1265.97], dFISTA: [14, 27, 147.86],
       "dFISTA [gpu]": [14, 27, 120.16], FastAS: [11, 40, 1682.28], BCDC: [12, 47, 3452.82],
       QUIC: [14, 44, 891.29], ProxGrad1: [660, 660, 350.52]}}
