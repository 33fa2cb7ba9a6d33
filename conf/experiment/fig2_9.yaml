defaults: [shared/tv_runs, _self_]

title: Total-variation recovery of two images and a CASSI band
source: Kyrillidis 2014, Figure 2.9
study: repro.experiments.structured.tv_figures.Reconstructions
remark: >-
  Simulated, noiseless measurements. The first draw is shown, under the mean SNR of all draws. The
  photographs are sought among complex images, as in the authors' code, and the SNR counts the
  imaginary part as error. λ is each method's best of those tried, as a share of the true total
  variation (TV).
datasets: [pictures, cave]

# The authors' demonstration scores only the real part, but their printed numbers fit the complex
# error. With real=true, radii of 0.85 and 0.9 and three draws, the cameraman has 29.49 dB by TVDN,
# 29.48 by TV-Lasso and 29.90 by Normed Pursuit, whose lead is 0.42 [0.26, 0.57].
photographs:
  names: [camera, brain]
  originals: {camera: cameraman}
  side: {smoke: 16, paper: 256}
  rate: 0.25
  real: false  # nothing in the authors' code confines the image to real values
  trials: {smoke: 2, quick: 3, reference: 4, paper: 10}
  # The authors' demonstration takes 0.8. The best radius lies near the TV of TVDN's answer, which is
  # 0.76 on the cameraman and 0.9 on the brain. Well above it, the pursuit is both worse and slow.
  radii: {quick: [0.8], reference: [0.75, 0.8], paper: [0.7, 0.75, 0.8, 0.85]}
  own_radii:
    brain: {quick: [0.95], reference: [0.85, 0.9, 0.95], paper: [0.85, 0.9, 0.95, 1.0]}
band: {smoke: 3, paper: 16}  # 550 nm in the laboratory cube; the thesis shows 549 nm

printed:
  camera: {TVDN: 25.72, TV-Lasso: 25.92, Normed Pursuit: 26.78}
  brain: {TVDN: 27.36, TV-Lasso: 27.16, Normed Pursuit: 28.19}

claimed_in:
  camera/margin: Section 2.6.4
  camera/*: Figure 2.9, first row
  brain/margin: Figure 2.9, second row

printed_plot:
  file: fig2_9
  source: Kyrillidis, Puy and Cevher, ICASSP 2012, Figure 3
  panels:
    camera: {kind: values, measure: dB}
    brain:
      kind: values
      measure: dB
      unscored: {"*": We lack the thesis's slice from the BRAINIX database.}
