defaults: [shared/tree_imaging, _self_]

title: A portrait from an eighth as many measurements as pixels
source: Kyrillidis 2014, Figure 3.7
study: repro.experiments.structured.tree_imaging.TreeImagingInDetail
remark: >-
  BP: basis pursuit. HGL: hierarchical group Lasso, with equal weights. FAM and PC: latent groups of
  families and of parent-child pairs. RC: the rooted-tree model, on a tenth of the coefficients. The
  pictures are from the first expander. The printed values are of the thesis's own portrait.

trials: {smoke: 1, quick: 4, paper: 5}
tol: {smoke: 1.0e-2, quick: 1.0e-4, paper: 1.0e-5}
# k = n/10: RC's coefficients in Figure 13 of the source below have 6553 non-zeros.
sparsity: 0.8
worst: RC

# On the JPEG copy of Kyrillidis's portrait in the source below, with one expander and tol 1e-3, our
# PSNRs (and the printed ones) are: BP 23.15 (22.71), HGL 26.49 (26.11), FAM 26.88 (26.22), PC 26.03
# (25.54), RC 18.30 (17.64).
scenes:
  Portrait:
    picture: portrait
    side: {smoke: 32, paper: 256}
    share: 0.125
    printed_gains: {HGL: 3.40, FAM: 3.51, PC: 2.83}

methods:
  PC: {solver: repro.solvers.primal_dual, inputs: {penalty: parent_child}}
  RC: {solver: repro.solvers.alps, debias: gradient, inputs: {k: tree}}

claimed_in: {"*": "Section 3.5.1, Figure 3.7", "time/*": Section 3.5.1}
causes:
  time/convex: >-
    The methods need very different numbers of iterations to reach the same precision in our
    solver. The measurement lists them.

printed_plot:
  file: fig3_7
  source: Kyrillidis et al., Structured sparsity, Figure 13
  panels:
    PSNR (dB): {kind: values, measure: dB, unscored: &lacking {"*": We lack the thesis's portrait.}}
    relative error: {kind: values, unscored: *lacking}
