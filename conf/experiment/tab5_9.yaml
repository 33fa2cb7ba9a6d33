title: The risk of portfolios from a sample, equal weights and SCOPT
source: Kyrillidis 2014, Table 5.9
study: repro.experiments.covariance.risks.Risks
remark: >-
  The thesis gives neither the scale of Σ₃, nor ρ, nor the returns. Ours are standard normal entries
  with a least eigenvalue of about 1, ρ = 1 as for its stocks, and the return of equal weights.

chosen:
  smoke: [small]
  quick: [n500_180]
  reference: [n500_90, n500_180]
  paper: [n500_90, n500_180, n1000_90, n1000_180]
percents: {smoke: null, quick: [0.5, 5], reference: [0.5, 5, 10, 20, 30], paper: null}
trials: {smoke: 2, paper: 5}
method: {solver: repro.solvers.sparse_covariance, barrier: 1, tol: 1.0e-2, inner_tol: 1.0e-5}

blocks:  # rows: λ, percent of non-zeros, and the printed risks
  small: {n: {smoke: 20, paper: 500}, days: 10, rows: [[1, 10, 0, 0, 0]]}
  n500_90:
    n: 500
    days: 90
    rows: [[1.1, 0.5, 0.0347, 0.0094, 0.0066], [1.3, 1, 0.0393, 0.0125, 0.0096],
           [1.8, 5, 0.0801, 0.0216, 0.0166], [2.0, 7, 0.1336, 0.0256, 0.0200],
           [2.1, 10, 0.1118, 0.0315, 0.0272], [2.3, 15, 0.1328, 0.0379, 0.0314],
           [2.3, 20, 0.1920, 0.0451, 0.0442], [2.5, 30, 0.2280, 0.0559, 0.0695]]
  n500_180:
    n: 500
    days: 180
    rows: [[0.8, 0.5, 0.0183, 0.0105, 0.0074], [1.0, 1, 0.0174, 0.0110, 0.0081],
           [1.5, 5, 0.0405, 0.0227, 0.0165], [1.7, 7, 0.0481, 0.0270, 0.0193],
           [1.8, 10, 0.0521, 0.0315, 0.0229], [2.0, 15, 0.0616, 0.0376, 0.0272],
           [2.0, 20, 0.0713, 0.0444, 0.0313], [2.2, 30, 0.0976, 0.0531, 0.0403]]
  n1000_90:
    n: 1000
    days: 90
    rows: [[1.4, 0.5, 0.0760, 0.0065, 0.0053], [1.7, 1, 0.0810, 0.0078, 0.0059],
           [2.3, 5, 0.0902, 0.0158, 0.0129], [2.7, 7, 0.1968, 0.0188, 0.0159],
           [3.0, 10, 0.2232, 0.0223, 0.0196], [3.8, 15, 0.2463, 0.0267, 0.0231],
           [4.5, 20, 0.2408, 0.0307, 0.0257], [4.5, 30, 0.4925, 0.0375, 0.0365]]
  n1000_180:
    n: 1000
    days: 180
    rows: [[1.4, 0.5, 0.0223, 0.0066, 0.0050], [1.7, 1, 0.0233, 0.0076, 0.0072],
           [2.3, 5, 0.0513, 0.0157, 0.0115], [2.7, 7, 0.0529, 0.0183, 0.0139],
           [3.0, 10, 0.0706, 0.0217, 0.0177], [3.8, 15, 0.0876, 0.0264, 0.0202],
           [4.5, 20, 0.0872, 0.0307, 0.0227], [4.5, 30, 0.1075, 0.0373, 0.0291]]
methods: {}  # further ones, such as yours

claimed_in: {"*": "Section 5.4.3, Table 5.9"}
departures:
  sparse: &unstated
    data: The thesis does not say how it draws Σ₃ or the returns. The generator is ours.
    setting: The thesis gives neither ρ nor the return that the portfolios must earn.
  sample: *unstated
causes:
  printed/every row: >-
    The text says that SCOPT's portfolio has the least risk in all the configurations. Table 5.9 has
    one exception in its 32 rows: with n = 500, N = 90 and 30% non-zeros, it prints 0.0695 for SCOPT
    and 0.0559 for equal weights.
