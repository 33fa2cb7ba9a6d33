title: Out-of-sample returns of sparse portfolios
source: Kyrillidis 2014, Table 1.1
study: repro.experiments.simplex.industries.Industries
datasets: [fama_french]
remark: >-
  The printed 1/n column belongs to dates 42 months earlier than its labels, so rows cannot be
  compared one by one.

# With tau=100, which is τ = 1 for returns in fractions, the QP holds 2 industries. With shift=-42
# it holds a median of 8, as on the labelled dates, and one industry lacks some months of the first
# period.
window: 60
tau: 1.0  # for returns in percent
factor: 12.0  # from the monthly mean and standard deviation to μ and σ
shift: 0  # months by which all dates move

methods:
  QP: {solver: repro.applications.portfolio_rules.quadratic_program}
  GSSP_4: {solver: repro.applications.portfolio_rules.gssp_descent, k: 4}
  GSSP_10: {solver: repro.applications.portfolio_rules.gssp_descent, k: 10}
  Equal: {solver: repro.applications.portfolio_rules.equal_weights}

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

claimed_in: {"*": "Section 1.5.1, Table 1.1"}
departures:
  optimised/*:
    setting: >-
      The thesis does not give the units of the returns, which decide what τ = 1 means, nor how it
      scales μ. Ours are percent, and 12 times the monthly mean.
    data: French revises his series, and ours are from a later release than the thesis's.

causes:
  1/n by period: >-
    The printed rows of the 1/n strategy belong to periods that begin 42 months before their labels:
    the first is July 1967 to June 1972. This strategy needs no solver and no parameter. On the
    labelled years, its eight σ miss the printed ones by up to 52% under the best common factor, with
    French's value-weighted returns, and by 51% with his equal-weighted ones. On the earlier dates,
    ten times the monthly standard deviation of the value-weighted returns gives the first σ within
    4% and the other seven within 1%, and ten times the mean gives those seven μ within 0.3. No other
    shift from −72 to 49 months does as well. We used the release of December 2015, and so close a
    match rules out French's revisions as the cause.
  optimised/returns: >-
    On the dates and the scale that fit the 1/n column, the distance halves, to 26%. The cause of the
    rest is unknown. Returns in fractions do not fit the labelled years either.
  optimised/1/n in recessions: >-
    The printed lead in the row of 1981 to 1986 is that of July 1977 to June 1982, where we find it
    too. On the labelled years the QP earns more.
