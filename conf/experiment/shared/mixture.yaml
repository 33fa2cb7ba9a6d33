# @package experiment
# The mixture is that of the plots in Kyrillidis, Becker, Cevher and Koch, ICML 2013, Figures 3 and
# 4, which the thesis's formula misses by up to 0.25: see problems.five_gaussians.
remark: >-
  Curves are of the first sample, from the mixture that the original plots and not that of its
  formula. As there, GSSP's curve has kernels √2 times as wide as those that were fitted.

# At width √2, the plotted weights give the plotted sparse curves to 0.004. The peak of this mixture
# is a little above the printed axis.
samples: {smoke: 100, paper: 1000}
width: 1.0
trials: {smoke: 2, paper: 30}  # the thesis draws one sample; the claims need more

departures:
  "*":
    setting: >-
      The mixture is read from the plots, which are not of the printed formula. The thesis names no
      start for GSSP descent, and no solver or tolerance for the QP.
