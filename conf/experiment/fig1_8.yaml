defaults: [shared/mixture, _self_]

title: Sparse density estimates for several k
source: Kyrillidis 2014, Figure 1.8
study: repro.experiments.simplex.mixture.Orders

k: [3, 8, 10, 15]  # those of the plot

claimed_in: {"*": "Section 1.5.2, Figure 1.8"}
causes:
  stays sparse: >-
    Where the best centre lies between two samples, the optimum shares its weight between them. If
    kernels within a tenth of their width count as one, five of them hold all the weight in most
    runs.

printed_plot:
  file: fig1_8
  fitted:
    "*": The mixture and the width of the drawn kernels were read from the plot.
  source: Kyrillidis, Becker, Cevher and Koch, ICML 2013, Figure 4
  panels:
    k=3: &panel
      x: [-15, 10]
      y: [0, 0.14]
      stems: [kernel weights]  # at a fifth of their size, as plotted
      causes:
        GSSP: >-
          The problem has several local optima. The printed one leaves out the component at 0, and
          ours that at −3.1. Started from the printed kernels, our descent stays with them.
    k=8: {<<: *panel, causes: {}}
    k=10: &sampled
      <<: *panel
      causes:
        GSSP: >-
          Each curve is of one random sample. The curves of two of our samples differ by as much in
          about half of the pairs or more, and only 14% of the pairs agree.
    k=15: *sampled
