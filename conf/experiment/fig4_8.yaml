defaults: [shared/matrix_alps_runs, _self_]

title: Convergence in the completion of large matrices
source: Kyrillidis 2014, Figure 4.8
study: repro.experiments.lowrank.comparison.curves.ErrorCurves
remark: >-
  Panel (d) has rank 30, whose counts in Table 4.4 the printed panel shows; the caption says 10. As
  in the printed figure, SVP and Matrix ALPS count their start, the zero matrix, as the first iterate.

cases:  # rows of Tables 4.3 and 4.4
  a: {p: 700, n: 1000, rank: 30, share: 0.3}
  b: {p: 700, n: 1000, rank: 50, share: 0.3, noise: 1e-3}
  c: {p: 700, n: 1000, rank: 110, share: 0.3}
  d: {p: 500, n: 2000, rank: 30, share: 0.3}
  e: {p: 500, n: 2000, rank: 50, share: 0.3, noise: 1e-3}
  f: {p: 500, n: 2000, rank: 80, share: 0.3, noise: 1e-4}

omit: [GROUSE, GRASTA, TFOCS, OptSpace, RTRMC, ADMiRA, ALPS I]
chosen: {smoke: [a], paper: null}
longest_side: {smoke: 70, quick: 500, paper: null}
trials: {reference: 1, paper: 50}
logarithmic: false
columns: 3
from_zero: [SVP, ALPS II, ALPS II QR]

printed_plot:
  file: fig4_8
  fitted:
    d/*: We chose this panel's rank from the plot.
  source: Kyrillidis and Cevher, Matrix recipes for hard thresholding methods, Figure 10
  panels:
    a:
      x: [1, 80]
      <<: &axes {y: [1.0e-4, 1], yscale: log, measure: iterations, start: 1}
      causes: &variant
        ALPS II QR: >-
          The printed curve is of a variant that the thesis does not describe: its first step gains as
          little as SVP's. With a constant step of 1 and no de-bias, ours takes the printed number of
          iterations to within 7% at ranks 30 and 50.
    b:
      x: [1, 90]
      <<: *axes
      causes: *variant
    c: {x: [1, 700], <<: *axes}
    d:
      x: [1, 80]
      <<: *axes
      causes: *variant
    e:
      x: [1, 90]
      <<: *axes
      causes: *variant
    f: {x: [1, 220], <<: *axes}
