defaults: [shared/tree_imaging, _self_]

title: A large picture from an eighth as many measurements as pixels
source: Kyrillidis 2014, Figure 3.8
study: repro.experiments.structured.tree_imaging.TreeImagingInDetail
remark: >-
  BP: basis pursuit. HGL: hierarchical group Lasso, with equal weights. FAM and PC: latent groups of
  families and of parent-child pairs. TV: least isotropic total variation. The pictures are from the
  first expander. The printed values are of the thesis's own mountains. Except at the paper profile
  the solvers stop at a precision of 0.01, where the thesis has 0.00001.

trials: {smoke: 1, reference: 2, paper: 3}
# On a portrait of 256 × 256, going from 1e-2 to 1e-4 moves no convex method by more than 0.08 dB.
tol: {smoke: 1.0e-2, reference: 1.0e-2, paper: 1.0e-5}
best: TV

# On the JPEG copy of Kyrillidis's mountains in the source below, with one expander and tol 1e-2,
# our PSNRs (and the printed ones) are: BP 23.74 (23.37), HGL 27.21 (26.71), FAM 27.32 (26.70), PC
# 26.41 (25.95), TV 28.68 (28.32).
scenes:
  Large picture:
    picture: {quick: camera, paper: mosaic}
    side: {smoke: 32, quick: 512, paper: 2048}
    share: 0.125
    printed_gains: {HGL: 3.34, FAM: 3.33, PC: 2.58}

methods:
  PC: {solver: repro.solvers.primal_dual, inputs: {penalty: parent_child}}
  TV: {solver: repro.solvers.tvdn, method: primal_dual, max_iterations: 20000, inputs: {A: expander}}

claimed_in: {"*": "Section 3.5.1, Figure 3.8"}

printed_plot:
  file: fig3_8
  source: Kyrillidis et al., Structured sparsity, Figure 14
  panels:
    PSNR (dB): {kind: values, measure: dB, unscored: &lacking {"*": We lack the thesis's mountains.}}
    relative error: {kind: values, unscored: *lacking}
