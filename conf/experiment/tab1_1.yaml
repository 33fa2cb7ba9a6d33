title: Out-of-sample returns of sparse portfolios
source: Kyrillidis 2014, Table 1.1
study: repro.experiments.core.industries.Industries
datasets: [fama_french]
remark: >-
  The printed rows do not belong to the dates that they name, so agreement over the whole span is
  weak evidence.

window: 60
tau: 1.0  # for returns in percent
factor: 12.0  # from the monthly mean and standard deviation to μ and σ
shift: 0  # months by which all dates move

methods:
  QP: {solver: repro.experiments.core.allocation.quadratic_program}
  GSSP_4: {solver: repro.experiments.core.allocation.gssp_descent, k: 4}
  GSSP_10: {solver: repro.experiments.core.allocation.gssp_descent, k: 10}
  Equal: {solver: repro.experiments.core.allocation.equal_weights}

printed_support: 14
recessions: [1981-1986, 2006-2011]
periods:  # the first and last year; the printed μ in percent, σ and μ/σ
  1971-2011:
    years: [1971, 2011]
    printed:
      QP: [11.82, 0.423, 0.28]
      GSSP_4: [13.19, 0.489, 0.27]
      GSSP_10: [11.78, 0.418, 0.28]
      Equal: [10.1, 0.49, 0.21]
  1971-1976:
    years: [1971, 1975]
    printed:
      QP: [15.14, 0.445, 0.34]
      GSSP_4: [15.58, 0.468, 0.33]
      GSSP_10: [15.07, 0.447, 0.34]
      Equal: [1.61, 0.552, 0.03]
  1976-1981:
    years: [1976, 1980]
    printed:
      QP: [7.61, 0.473, 0.16]
      GSSP_4: [8.05, 0.543, 0.15]
      GSSP_10: [7.83, 0.467, 0.17]
      Equal: [2.49, 0.608, 0.04]
  1981-1986:
    years: [1981, 1985]
    printed:
      QP: [7.64, 0.377, 0.20]
      GSSP_4: [8.80, 0.421, 0.21]
      GSSP_10: [7.68, 0.369, 0.21]
      Equal: [11.48, 0.513, 0.22]
  1986-1991:
    years: [1986, 1990]
    printed:
      QP: [21.25, 0.449, 0.43]
      GSSP_4: [26.67, 0.538, 0.49]
      GSSP_10: [25.13, 0.475, 0.53]
      Equal: [20.93, 0.477, 0.44]
  1991-1996:
    years: [1991, 1995]
    printed:
      QP: [11.15, 0.440, 0.25]
      GSSP_4: [10.71, 0.513, 0.21]
      GSSP_10: [10.7, 0.453, 0.24]
      Equal: [8.41, 0.562, 0.15]
  1996-2001:
    years: [1996, 2000]
    printed:
      QP: [19.42, 0.329, 0.59]
      GSSP_4: [20.22, 0.402, 0.50]
      GSSP_10: [17.85, 0.321, 0.56]
      Equal: [14.22, 0.274, 0.52]
  2001-2006:
    years: [2001, 2005]
    printed:
      QP: [5.53, 0.430, 0.13]
      GSSP_4: [6.71, 0.518, 0.13]
      GSSP_10: [3.50, 0.443, 0.08]
      Equal: [6.46, 0.470, 0.14]
  2006-2011:
    years: [2006, 2010]
    printed:
      QP: [6.42, 0.329, 0.20]
      GSSP_4: [8.83, 0.329, 0.27]
      GSSP_10: [6.36, 0.315, 0.2]
      Equal: [11.65, 0.356, 0.33]

causes:
  1/n by period: &dates >-
    The printed 1/n column is that of periods 42 months earlier than labelled, scaled by 10 and not
    12: with experiment.shift=-42 experiment.factor=10, every σ agrees within 4%.
  Equal return: *dates
  1/n in recessions: *dates
  GSSP_4 return: >-
    The table's dates and scale are not as labelled (see the 1/n claims), but no correction of them
    recovers the optimised columns. A better local search earns less still.
  1/n worst: >-
    The optimised portfolios earn less than printed, also on the shifted dates, and 1/n does not.
  QP support: >-
    The exact solutions hold fewer industries, on the labelled dates and on the shifted ones. The
    thesis names no threshold for counting the small weights that a QP solver leaves.
