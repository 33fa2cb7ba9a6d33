# The plots are Figure 17 of Kyrillidis, Baldassarre, El Halabi, Tran-Dinh and Cevher, "Structured
# sparsity: discrete and convex approaches". conf/printed/fig3_11_trace.csv is its panel (a).
title: Spikes of a real neuron from 25% of the measurements
source: Kyrillidis 2014, Figure 3.11
study: repro.experiments.structured.spike_recordings.SpikeRecordings
datasets: [neuron_epfl_2007]  # for our own panels only
remark: >-
  The text sets Δ to the mean interval, but the printed estimate (b) has 17 spikes as close as 32
  samples, so ours has that k and Δ. λ is set to give about as many non-zeros as the printed (c).
  Our Gaussian matrix is the one of the median share of spikes found in (b); the printed stems are
  of another. A spike counts as found within 3 samples of its peak.

n: {smoke: 400, paper: 832}
m: {smoke: 100, paper: 208}
trials: {smoke: 2, quick: 40, paper: 100}
# A window of the fetched recordings has n samples and at least three spikes, and loses its median.
windows: {smoke: 1, quick: 10, paper: 40}
tolerance: 3  # samples
weights: [2.0e-2]  # fitted to the 50 entries of the printed (c)
nonnegative: true  # no printed estimate has a negative entry
plotted: {k: 17, gap: 32}

# Of the 15 spikes, the discrete model finds 8.4 on average over 100 draws, the exclusive penalty
# 6.6 and the pursuit 7.0. The printed draw has 9, 6 and 8.
methods:
  Discrete model: &discrete
    {solver: repro.experiments.structured.nonnegative.cosamp, inputs: {k: model}}
  Discrete model, shortest gap: *discrete
  Exclusive penalty: {solver: repro.solvers.fista, restart: true, tol: 1.0e-6}
  Exclusive pursuit: {solver: repro.solvers.primal_dual, tol: 1.0e-4}
shortest_gap: ["Discrete model, shortest gap"]

claimed_in: {"*": "Section 3.5.2, Figure 3.11"}
departures:
  "*": {data: "The trace is the thesis's, but it does not say how its matrix is drawn."}
  most spikes: {setting: "The solver is ours, and k and Δ are read from the printed estimate."}
  strict gap: {setting: The thesis names no solver.}
  gap broken: &weight {setting: "The thesis gives no λ, and ours is fitted to the printed estimate."}
  pursuit denser: *weight
  doubled spikes: *weight

printed_plot:
  file: fig3_11
  source: Kyrillidis et al., Structured sparsity, Figure 17
  panels:
    a: {x: [1, 832], y: [-0.009, 0.105], kind: stems}
    b: {x: [1, 832], y: [-0.009, 0.231], kind: stems}
    e: {x: [1, 832], y: [-0.009, 0.11], kind: stems}
    f: {x: [1, 832], y: [-0.009, 0.162], kind: stems}
