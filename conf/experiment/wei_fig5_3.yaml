defaults: [shared/wei_inpainting, _self_]

title: Residual against iterations, in inpainting
source: Wei 2014, Figure 5.3
study: repro.experiments.lowrank.comparison.curves.ErrorCurves

chosen: {smoke: [a, b], quick: null, reference: [a, b, c, d], paper: null}
logarithmic: true
