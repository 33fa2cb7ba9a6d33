defaults: [shared/matrix_alps_tables, _self_]

title: Completion of 300 × 600 matrices
source: Kyrillidis 2014, Table 4.2
study: repro.experiments.lowrank.comparison.table.MethodTable
remark: The last row is r = 40, which one block of the thesis's table labels 20.

chosen: {smoke: [r10], reference: [r5, r10, r10_e3, r20], paper: null}
longest_side: {smoke: 60, paper: null}
trials: {smoke: 1, reference: 4, paper: 50}
caps: {smoke: {ADMiRA: 5, GRASTA: 5, TFOCS: 5}, quick: {ADMiRA: 80}, paper: {}}

# Other options come closer to some printed rivals, on one instance each. OptSpace with
# stop=residual and tol=1e-6 takes 30 and 39 iterations at ranks 5 and 10 (printed: 31 and 37).
# RTRMC with order=1 and its spectral start takes 17 at rank 10 (16), but 75 at rank 40 (35).
statements:
  LMaFit is fastest:
    says: LMaFit takes the least time.
    measure: seconds
    methods: [LMaFit]
    against: [SVP, Inexact ALM, GROUSE, GRASTA, TFOCS, OptSpace, RTRMC, ADMiRA, ALPS I, ALPS II,
              ALPS II QR]
    accept: {below: 1}
  GROUSE at low rank:
    {says: "At rank 5, GROUSE takes less time than Matrix ALPS II.", measure: seconds,
     methods: [GROUSE], against: [ALPS II], cases: [r5, r5_e3, r5_e4], accept: {below: 1}}
  QR is faster:
    {says: "At the higher ranks, the randomised SVD saves time.", measure: seconds,
     methods: [ALPS II QR], against: [ALPS II], cases: [r20, r40], accept: {below: 1}}

claimed_in: {"*": "Section 4.6.3, Table 4.2"}
departures:
  "ADMiRA *":
    setting: We stop ADMiRA on its residual, which we inferred from the printed values.
  tuned rivals:
    setting: The thesis tunes these methods' stopping rules, and does not say how. Ours use (4.36).

cases:  # printed: iterations, error, seconds
  r5:
    {p: 300, n: 600, rank: 5, share: 0.3, printed:
      {SVP: [43, 2.9e-4, 0.59], GROUSE: [null, 1.52e-4, 0.08], TFOCS: [null, 8.69e-5, 3.36],
       Inexact ALM: [24, 6.7e-5, 0.47], OptSpace: [31, 2.8e-6, 2.41], GRASTA: [null, 2.2e-4, 2.07],
       RTRMC: [13, 1.2e-4, 0.59], LMaFit: [20, 2.2e-4, 0.054], ALPS I: [22, 1.8e-5, 0.76],
       ADMiRA: [59, 5.2e-5, 2.86], ALPS II: [10, 1.7e-5, 0.34], ALPS II QR: [14, 3.2e-5, 0.45]}}
  r5_e3:
    {p: 300, n: 600, rank: 5, share: 0.3, noise: 1e-3, printed:
      {SVP: [42, 6e-4, 0.65], GROUSE: [null, 2e-4, 0.082], TFOCS: [null, 5e-4, 3.85],
       Inexact ALM: [24, 6e-4, 0.49], OptSpace: [297, 5e-4, 22.82], GRASTA: [null, 1e-4, 2.07],
       RTRMC: [13, 1e-4, 0.59], LMaFit: [19, 5e-4, 0.049], ALPS I: [37, 7e-4, 1.34],
       ADMiRA: [700, 4e-3, 30.96], ALPS II: [12, 6e-4, 0.44], ALPS II QR: [24, 6e-4, 0.81]}}
  r5_e4:
    {p: 300, n: 600, rank: 5, share: 0.3, noise: 1e-4, printed:
      {SVP: [43, 3e-4, 0.64], GROUSE: [null, 2e-4, 0.079], TFOCS: [null, 1e-4, 3.5],
       Inexact ALM: [24, 1e-4, 0.49], OptSpace: [267, 1e-4, 21.56], GRASTA: [null, 8e-5, 2.1],
       RTRMC: [13, 2e-4, 0.59], LMaFit: [21, 1e-4, 0.052], ALPS I: [18, 1e-4, 0.61],
       ADMiRA: [700, 4.5e-3, 31.45], ALPS II: [10, 1e-4, 0.36], ALPS II QR: [14, 1e-4, 0.47]}}
  r10:
    {p: 300, n: 600, rank: 10, share: 0.3, printed:
      {SVP: [54, 4e-4, 0.9], GROUSE: [null, 4.5e-6, 0.22], TFOCS: [null, 2e-4, 6.43],
       Inexact ALM: [26, 1e-4, 0.6], OptSpace: [37, 2.3e-6, 8.42], GRASTA: [null, 8.6e-6, 4.5],
       RTRMC: [16, 1.1e-3, 1.03], LMaFit: [23, 1e-4, 0.064], ALPS I: [16, 1e-4, 0.65],
       ADMiRA: [47, 1e-3, 2.56], ALPS II: [12, 3e-5, 0.48], ALPS II QR: [16, 3.4e-5, 0.49]}}
  r10_e3:
    {p: 300, n: 600, rank: 10, share: 0.3, noise: 1e-3, printed:
      {SVP: [54, 9e-4, 0.89], GROUSE: [null, 2e-4, 0.16], TFOCS: [null, 8e-4, 7.83],
       Inexact ALM: [26, 8e-4, 0.59], OptSpace: [304, 8e-4, 66.02], GRASTA: [null, 5.5e-3, 3.43],
       RTRMC: [17, 1e-4, 1.09], LMaFit: [26, 8e-4, 0.077], ALPS I: [30, 1.1e-3, 1.16],
       ADMiRA: [700, 1.5e-3, 28.49], ALPS II: [19, 9e-4, 0.74], ALPS II QR: [29, 9e-4, 0.95]}}
  r10_e4:
    {p: 300, n: 600, rank: 10, share: 0.3, noise: 1e-4, printed:
      {SVP: [54, 4e-4, 0.91], GROUSE: [null, 2e-4, 0.16], TFOCS: [null, 1e-4, 6.75],
       Inexact ALM: [26, 1e-4, 0.61], OptSpace: [304, 1e-4, 65.56], GRASTA: [null, 5.3e-3, 3.44],
       RTRMC: [17, 2e-4, 1.09], LMaFit: [32, 1e-4, 0.097], ALPS I: [16, 1e-4, 0.63],
       ADMiRA: [700, 1e-4, 31.99], ALPS II: [12, 1e-4, 0.49], ALPS II QR: [16, 1e-4, 0.54]}}
  r20:
    {p: 300, n: 600, rank: 20, share: 0.3, omit: [OptSpace], printed:
      {SVP: [85, 8e-4, 2.04], GROUSE: [null, 1e-4, 0.81], TFOCS: [null, 2e-4, 30.04],
       Inexact ALM: [44, 3e-4, 1.37], GRASTA: [null, 5e-4, 10.51], RTRMC: [22, 4e-4, 2.99],
       LMaFit: [37, 2e-4, 0.12], ALPS I: [37, 2e-4, 2.05], ADMiRA: [700, 1.2e-3, 41.86],
       ALPS II: [20, 1e-4, 1.16], ALPS II QR: [23, 1e-4, 0.79]}}
  r40:
    {p: 300, n: 600, rank: 40, share: 0.3, omit: [TFOCS, OptSpace, ADMiRA], printed:
      {SVP: [241, 3.4e-3, 11.1], GROUSE: [null, 3.1e-3, 13.94], Inexact ALM: [134, 1.6e-3, 7.08],
       GRASTA: [null, 5.2e-3, 251.34], RTRMC: [35, 3e-5, 11.83], LMaFit: [233, 4.9e-4, 2.52],
       ALPS I: [500, 6.5e-2, 45.67], ALPS II: [72, 2e-4, 7.21], ALPS II QR: [68, 2e-4, 2.6]}}

causes:
  ALPS I iterations: >-
    Ranks 10 and 20 agree, and rank 5 does not. The table prints 22 iterations there without noise,
    which is more than its 16 at rank 10, although the problem is easier. Ours takes 10 or 11, and
    the authors' released Matrix ALPS I, run in Octave, takes 10 on each of three instances. Why the
    printed runs were slower is unknown.
