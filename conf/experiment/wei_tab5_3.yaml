defaults: [shared/wei_completion, _self_]

title: ASD, ScaledASD and PowerFactorization on random matrices
source: Wei 2014, Table 5.3
study: repro.experiments.lowrank.comparison.table.MethodTable
remark: The thesis states no start; ours is the SVD of the samples, split into UΣ and V.

omit: [LMaFit, LRGeomCG, ScGrassMC]
chosen: {smoke: [r25, r130], quick: [r25, r40], reference: [r25, r40, r75, r130], paper: null}
longest_side: {smoke: 80, paper: null}
trials: {smoke: 1, reference: 4, paper: 10}
average: mean

statements:
  iterations:
    {says: takes the printed number of iterations., measure: iterations,
     methods: [ASD, ScaledASD, PF], against: printed, accept: {within: 0.15}}
  error:
    {says: stops at the printed error., measure: error, methods: [ASD, ScaledASD, PF],
     against: printed, accept: {within: 0.3}}
  PF takes fewer:
    {says: PF takes far fewer iterations than ASD and ScaledASD., measure: iterations,
     methods: [PF], against: [ASD, ScaledASD], accept: {at_most: 0.6}}
  scaling helps:
    {says: ScaledASD takes fewer iterations than ASD., measure: iterations, methods: [ScaledASD],
     against: [ASD], accept: {below: 1}}
  PF is slower:
    {says: "With 10% of the entries, ASD and ScaledASD take less time than PF.", measure: seconds,
     methods: [ASD, ScaledASD], against: [PF], cases: [r25, r40], accept: {below: 1}}

claimed_in: {"*": "Section 5.4.3.2, Table 5.3"}
# On one instance of rank 130, ASD takes 61 iterations from UΣ and V, and 53 from the even split.
departures:
  ASD iterations:
    setting: >-
      The thesis gives no start, and ASD's count depends on it. Of the two in copies of Wei's code, we
      took the one that fits the printed count at rank 130.

cases:  # printed: iterations, error, seconds
  r25:
    {p: 1000, n: 1000, rank: 25, share: 0.1, printed:
      {ASD: [103, 3.5e-5, 1.5], ScaledASD: [97, 3.5e-5, 1.5], PF: [29, 2.6e-5, 11.0]}}
  r40:
    {p: 1000, n: 1000, rank: 40, share: 0.1, printed:
      {ASD: [582, 9.0e-5, 14.1], ScaledASD: [533, 9.1e-5, 13.3], PF: [141, 8.1e-5, 85.4]}}
  r75:
    {p: 1000, n: 1000, rank: 75, share: 0.3, printed:
      {ASD: [63, 2.6e-5, 8.8], ScaledASD: [48, 2.6e-5, 6.8], PF: [20, 2.1e-5, 14.0]}}
  r125:
    {p: 1000, n: 1000, rank: 125, share: 0.3, printed:
      {ASD: [373, 7.0e-5, 88.7], ScaledASD: [252, 7.0e-5, 61.6], PF: [93, 6.7e-5, 110]}}
  r130:
    {p: 1000, n: 1000, rank: 130, share: 0.5, printed:
      {ASD: [64, 2.1e-5, 26.3], ScaledASD: [33, 2.3e-5, 13.7], PF: [16, 1.6e-5, 16.5]}}
  r220:
    {p: 1000, n: 1000, rank: 220, share: 0.5, printed:
      {ASD: [361, 5.8e-5, 255], ScaledASD: [155, 6.0e-5, 111], PF: [65, 5.7e-5, 124]}}
