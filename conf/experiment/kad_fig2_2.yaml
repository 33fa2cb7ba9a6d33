defaults: [shared/soft_inclusion, _self_]

title: Phase diagrams of group-sparse demixing
source: Kadkhodaie 2017, Figure 2.2
study: repro.experiments.demixing.diagrams.DemixingDiagrams
remark: >-
  (b) and (c) are simulated: a Mindlin plate stands in for the thesis's finite elements. The frames,
  the penalties and the rule are ours: a defect is found if a group beside it is stronger than every
  group far from all defects, the outer 3 cm apart.

synthetic:
  side: {smoke: 12, paper: 100}
  frames: 8
  block: 2
  counts:
    smoke: [1, 10]
    quick: [1, 100, 275, 450, 625, 800]
    reference: [1, 50, 100, 200, 300, 400, 500, 600, 700, 800]
    paper: [1, 25, 50, 100, 150, 200, 250, 300, 350, 400, 450, 500, 550, 600, 650, 700, 750, 800]
  levels:
    smoke: [2, 40]
    quick: [3, 6, 8, 10, 12, 14, 16, 18, 20, 24, 40, 80]
    reference: [2, 4, 6, 8, 10, 12, 14, 16, 18, 20, 22, 24, 28, 40, 60, 80]
    paper: [2, 4, 6, 8, 10, 12, 14, 16, 18, 20, 22, 24, 28, 32, 40, 50, 60, 70, 80]
  trials: {smoke: 2, quick: 10, reference: 20, paper: 100}
  straight: [100, 800]
  method: {solver: repro.solvers.group_demixing, tol: 1.0e-6}

plates:
  size: 0.015
  softening: 0.9
  counts:
    smoke: [1, 2]
    reference: [1, 8, 15, 22, 30]
    paper: &all [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23,
                 24, 25, 26, 27, 28, 29, 30]
  levels: {smoke: [1, 20], reference: [1, 3, 6, 10, 18, 30], paper: *all}
  trials: {smoke: 2, quick: 4, reference: 10, paper: 50}
  straight: [5, 25]

inspection:
  refinement: {smoke: 1, reference: 2, paper: 4}
  # Five frames 2 µs apart, once the wave and its echoes cover the plate. The printed 2 ms would be
  # five crossings of it.
  window: [6.0e-4, 6.08e-4]
  frames: 5
defect: {young: 0.12, density: 1}

claimed_in:
  "groups/*": Section 2.4.1, Figure 2.2(a)
  "defects/*": Section 2.4.2, Figure 2.2(b)
departures:
  "defects/*":
    data: A simulated Mindlin plate of ours stands for the thesis's finite elements.
    setting: The thesis gives no frames and no rule of success, and no amplitude for its penalties.
