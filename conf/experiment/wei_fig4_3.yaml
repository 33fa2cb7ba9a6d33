defaults: [shared/wei_rank_accelerations, _self_]

title: Convergence factors and times of CGIHT, FIHT and NIHT
source: Wei 2014, Figure 4.3
study: repro.experiments.phase.rank.maps.RankCostCurves
remark: ""

shapes:
  E: {smoke: [[16, 16]], quick: [[48, 48]], paper: [[2000, 2000]]}
deltas: {smoke: [0.5], quick: [0.5], reference: [0.1], paper: [0.1]}
climb:
  repeats: {smoke: 1, reference: 10, paper: 100}
  stride: {quick: 2, reference: 13, paper: 3}
  patience: {reference: 1, paper: 2}

claimed_in: {"*": "Section 4.3.2, Figure 4.3"}

statements:
  projected like NIHT:
    says: CGIHT projected and NIHT have indistinguishable convergence factors.
    methods: [CGIHT projected]
    rivals: [NIHT]
    cost: factor
    accept: {at_least: 0.98, at_most: 1.02}
  accelerated:
    says: CGIHT and FIHT are faster than NIHT and CGIHT projected.
    methods: [CGIHT, FIHT]
    accept: {below: 1}
  FIHT by factor: &middle
    says: for 0.5 < ρ < 0.85, FIHT has the smallest convergence factor.
    methods: [FIHT]
    rho: [0.5, 0.85]
    cost: factor
    accept: {below: 1}
  FIHT by time:
    <<: *middle
    says: for 0.5 < ρ < 0.85, FIHT is the fastest.
    cost: seconds
  CGIHT by time:
    says: towards the transition, beyond ρ = 0.85, CGIHT is the fastest.
    methods: [CGIHT]
    rho: [0.85, 1]
    accept: {below: 1}
