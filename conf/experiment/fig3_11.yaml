title: Spikes of a real neuron from 25% of the measurements
source: Kyrillidis 2014, Figure 3.11
study: repro.experiments.structured.spike_recordings.SpikeRecordings
datasets: [neuron_epfl_2007]
remark: >-
  In each window k is the count of spikes, Δ their mean interval, and λ the one of best recall. The
  window drawn has the discrete model's median recall.

n: {smoke: 400, paper: 832}
m: {smoke: 100, paper: 208}
windows: {smoke: 1, paper: 40}
tolerance: 3  # samples; a recorded time is one or two before the peak
weights: {smoke: [1.0e-2], paper: [1.0e-1, 1.0e-2, 1.0e-3, 1.0e-4]}

methods:
  Discrete model: {solver: repro.solvers.cosamp, inputs: {k: model}}
  Discrete model, shortest gap: {solver: repro.solvers.cosamp, inputs: {k: model}}
  Exclusive penalty: {solver: repro.solvers.fista, restart: true, tol: 1.0e-6}
  Exclusive pursuit: {solver: repro.solvers.primal_dual, tol: 1.0e-4}
shortest_gap: ["Discrete model, shortest gap"]
