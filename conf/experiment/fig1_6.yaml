title: The Parzen estimate
source: Kyrillidis 2014, Figure 1.6
study: repro.experiments.simplex.parzen.Parzen

samples: 100
width: 0.4  # the thesis states neither this nor the density; ours is that plotted in Figure 1.7
