title: The ranks that ASD, LRGeomCG and LMaFit recover from few entries
source: Wei 2014, Table 5.2
study: repro.experiments.phase.rank.views.RankTable
remark: The thesis has n = 1000 to 4000, and δ = 0.05 and 0.1.

tolerance: 2.0e-3
trials: {smoke: 1, reference: 5, paper: 100}
shapes:
  E:
    smoke: [[16, 16]]
    reference: [[1000, 1000]]
    paper: [[1000, 1000], [2000, 2000], [4000, 4000]]
deltas: {smoke: [0.5], quick: [0.05], paper: [0.05, 0.1]}

methods:
  ASD:
    solver: repro.solvers.asd
    <<: &stopping
      stop: residual
      tol: 1.0e-5
      max_iterations: {smoke: 100, paper: 12000}  # not given; the rate of 0.999 decides first
  LRGeomCG: {<<: *stopping, solver: repro.solvers.riemannian_cg}
  LMaFit: {<<: *stopping, solver: repro.solvers.lmafit, adapt: decrease}

claimed_in:
  "*": Table 5.2
  LMaFit lower: Section 5.4.3.1, Table 5.2

agreements:
  ASD: &table
    says: ASD recovers the ranks of Table 5.2.
    methods: [ASD]
    accept: {at_most: 2}
  LRGeomCG: {<<: *table, says: LRGeomCG recovers the ranks of Table 5.2., methods: [LRGeomCG]}
  LMaFit: {<<: *table, says: LMaFit recovers the ranks of Table 5.2., methods: [LMaFit]}

statements:
  LMaFit lower:
    says: LMaFit has a substantially lower transition than ASD and LRGeomCG.
    methods: [ASD, LRGeomCG]
    accept: {above: 0.05}

printed:
  - {<<: &block {ensemble: E, trials: 100, deltas: [0.05, 0.1]},
     method: ASD, shape: [1000, 1000], r_min: [18, 43], r_max: [23, 48]}
  - {<<: *block, method: ASD, shape: [2000, 2000], r_min: [44, 92], r_max: [47, 95]}
  - {<<: *block, method: ASD, shape: [4000, 4000], r_min: [91, 186], r_max: [94, 190]}
  - {<<: *block, method: LRGeomCG, shape: [1000, 1000], r_min: [18, 44], r_max: [24, 48]}
  - {<<: *block, method: LRGeomCG, shape: [2000, 2000], r_min: [44, 92], r_max: [47, 96]}
  - {<<: *block, method: LRGeomCG, shape: [4000, 4000], r_min: [92, 188], r_max: [95, 191]}
  - {<<: *block, method: LMaFit, shape: [1000, 1000], r_min: [12, 30], r_max: [22, 44]}
  - {<<: *block, method: LMaFit, shape: [2000, 2000], r_min: [25, 54], r_max: [41, 84]}
  - {<<: *block, method: LMaFit, shape: [4000, 4000], r_min: [65, 141], r_max: [84, 172]}
