defaults: [shared/mixture, _self_]

title: Density estimates with many and with five kernels
source: Kyrillidis 2014, Figure 1.7
study: repro.experiments.simplex.mixture.Estimators

k: 5
methods: {}  # further ones, such as yours

claimed_in: {"*": "Section 1.5.2, Figure 1.7"}
causes:
  QP is dense: >-
    The plotted weights all lie near 1/1000, but the exact minimiser of (1.26) at the stated width
    has about eight kernels.

printed_plot:
  file: fig1_7
  fitted:
    "*": The mixture and the width of the drawn kernels were read from the plot.
  source: Kyrillidis, Becker, Cevher and Koch, ICML 2013, Figure 3
  panels:
    dense:
      x: [-15, 10]
      y: [0, 0.14]
      causes:
        True density: >-
          The printed curve is smoother than any reading of the formula. Adding 0.17 to each of our
          variances gives it to 0.002.
        Parzen: >-
          The printed estimate lies 0.66 to the right of the printed density, which a Parzen estimate
          does not. Moved by that much, ours agrees.
        QP: >-
          Each curve is of one random sample. The curves of two of our samples differ by as much in
          55% of the pairs, and no pair agrees.
    k=5:
      x: [-15, 10]
      y: [0, 0.14]
      stems: [kernel weights]  # at a fifth of their size, as plotted
      causes:
        GSSP: >-
          Each curve is of one random sample, and only 10% of the pairs of our own samples agree.
          This gap is larger than nine in ten of theirs, and the cause of the rest is unknown.
