defaults: [shared/matrix_alps_runs, _self_]

title: Convergence in the completion of small matrices
source: Kyrillidis 2014, Figure 4.7
study: repro.experiments.lowrank.comparison.curves.ErrorCurves
remark: >-
  As in the printed figure, SVP, ADMiRA and Matrix ALPS count their start, the zero matrix, as the
  first iterate.

cases:
  a: {p: 300, n: 600, rank: 5, share: 0.3}
  b: {p: 300, n: 600, rank: 20, share: 0.3, noise: 1e-4, omit: []}

omit: [GROUSE, GRASTA, TFOCS]
chosen: {smoke: [a], paper: null}
longest_side: {smoke: 60, paper: null}
trials: {smoke: 1, reference: 4, paper: 50}
caps: {smoke: {ADMiRA: 5}, quick: {ADMiRA: 80, OptSpace: 80}, paper: {}}
logarithmic: false
from_zero: [SVP, ALPS I, ADMiRA, ALPS II, ALPS II QR]

printed_plot:
  file: fig4_7
  fitted:
    "*/RTRMC": We chose RTRMC's random start from this plot.
  source: Kyrillidis and Cevher, Matrix recipes for hard thresholding methods, Figure 9
  panels:
    a:
      x: [1, 50]
      <<: &axes {y: [1.0e-4, 1], yscale: log, measure: iterations, start: 1}
      unscored:
        ALPS I: &erratic >-
          The printed median is not monotone at this rank, where the authors' released Matrix ALPS I is.
        ADMiRA: *erratic
    b: {x: [1, 50], <<: *axes}
