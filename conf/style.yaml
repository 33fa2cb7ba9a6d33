# Okabe and Ito's colours, which stay apart for colour-blind readers.
palette:
  black: "#000000"
  blue: "#0072b2"
  green: "#009e73"
  orange: "#e69f00"
  pink: "#cc79a7"
  red: "#d55e00"
  sky: "#56b4e9"

# For methods that users add, in order: Paul Tol's wine, indigo and olive.
users:
  - {color: "#882255", marker: "*", markersize: 7, linewidth: 2.2}
  - {color: "#332288", marker: h, markersize: 5, linewidth: 2.2}
  - {color: "#999933", marker: p, markersize: 5, linewidth: 2.2}

# A method looks the same in every figure.
methods:
  0-ALPS(0): {color: sky, marker: v}
  0-ALPS(4): {color: orange, marker: D}
  1-ALPS(0): {color: blue, marker: ^}
  1-ALPS(2): {color: pink, marker: D}
  A2DM2: {color: red, marker: o}
  A2DM2 + restart: {color: blue, linestyle: "--", marker: s}
  ADMiRA: {color: pink, marker: v}
  ADMM: {color: black, marker: x}
  AIHT: {color: orange, marker: P}
  AIHT, short step (ours): {color: orange, linestyle: ":"}
  ALPS I: {color: blue, marker: s}
  ALPS II: {color: red, marker: o}
  ALPS II QR: {color: orange, marker: D}
  Adaptive TV: {color: blue, marker: D}
  Back-projection: {color: black, linestyle: ":"}
  AltMinSense: {color: black, marker: x}
  ASD: {color: blue, marker: s}
  Basis pursuit: {color: black, linestyle: "--", marker: s}
  BPDN: {color: black, linestyle: ":"}
  CGIHT: {color: red, marker: o}
  CGIHT projected: {color: pink, marker: v}
  CGIHT restarted: {color: orange, marker: ^}
  CLASH: {color: red, marker: o}
  Convex: {color: green, marker: s}
  CoSaMP: {color: black, marker: x}
  CSMPSP: {color: black, marker: x}
  Defect: {color: green}
  Dense EIG: {color: black, marker: x}
  Discrete model: {color: red, marker: o}
  Discrete model, shortest gap: {color: orange, marker: D}
  Equal: {color: red, linestyle: ":"}
  Exclusive penalty: {color: blue, marker: s}
  Exclusive pursuit: {color: green, marker: ^}
  FIHT: {color: blue, marker: s}
  FISTA: {color: blue}
  FPC: {color: pink, linestyle: "--"}
  Frobenius error: {color: red}
  Fused Lasso: {color: pink, linestyle: "--"}
  GPSR: {color: orange}
  GRASTA: {color: sky, linestyle: "--", marker: P}
  GROUSE: {color: pink, linestyle: "--", marker: P}
  GSHP descent: {color: red, marker: o}
  GSSP: {color: red, marker: o}
  HTP: {color: sky, marker: P}
  IHT: {color: sky, marker: v}
  Impatient NIHT: {color: orange, linestyle: "--", marker: ^}
  Inexact ALM: {color: sky, marker: ^}
  IST: {color: black}
  Lanczos: {color: blue, marker: s}
  Larger NIHT: {color: blue, linestyle: ":", marker: s}
  Lasso: {color: green, marker: s}
  Line search: {color: green}
  LMaFit: {color: green, marker: d}
  Logistic regression: {color: black}
  LRGeomCG: {color: orange, marker: ^}
  Matrix ALPS II: {color: red, marker: o}
  model-CLASH: {color: blue, marker: D}
  model-CoSaMP: {color: orange, linestyle: "--", marker: D}
  Plain sparsity: {color: sky, marker: v}
  model-SP: {color: sky, linestyle: "--"}
  Negatives: {color: blue}
  NESTA: {color: sky, linestyle: "--"}
  Nesterov (estimated q): {color: black, linestyle: ":"}
  Nesterov (non-zero spectrum): {color: sky, linestyle: "--"}
  Nesterov (printed q): {color: blue}
  NIHT: {color: green, marker: d}
  NIHT, short step (ours): {color: green, linestyle: ":"}
  NNM: {color: red, linestyle: "--", marker: o}
  No limit: {color: black, linestyle: "--"}
  Normed Pursuit: {color: red, marker: o}
  OptSpace: {color: orange, linestyle: "--", marker: ^}
  Parzen: {color: blue}
  PF: {color: black, marker: x}
  Plain CoSaMP: {color: black, marker: x}
  Positives: {color: red}
  QP: {color: pink}
  RandomizedEIG: {color: red, marker: o}
  rank_top (ours): {color: pink, linestyle: "-.", linewidth: 2.2, marker: "*"}
  recover_sparse (ours): {color: pink, linestyle: "-.", linewidth: 2.2, marker: "*"}
  Restless CGIHT: {color: black, linestyle: ":", marker: x}
  RSVP: {color: red, marker: o}
  RTRMC: {color: blue, linestyle: "--", marker: v}
  SALSA: {color: red}
  ScaledASD: {color: red, marker: o}
  ScGrassMC: {color: pink, marker: v}
  SP: {color: orange, linestyle: "--"}
  SpaRSA: {color: green}
  Sparse: {color: red}
  Sparse updates: {color: red}
  Splitting: {color: blue, linestyle: "--", marker: ^}
  SVP: {color: black, marker: x}
  Swap search (ours): {color: green}
  TFOCS: {color: black, linestyle: ":", marker: d}
  TopPush: {color: green, marker: ^}
  Trace distance: {color: blue, linestyle: "--"}
  Tree-CoSaMP: {color: red, marker: o}
  True density: {color: black, linewidth: 1}
  TV pursuit: {color: blue, marker: D}
  TV-Lasso: {color: sky, marker: ^}
  TVDN: {color: green, marker: s}
  edges: {color: orange, marker: s}
  textures: {color: blue, marker: o}
  TwIST: {color: red, linestyle: "--"}
  V-FISTA: {color: blue, linestyle: "--"}
  YALL1: {color: red, linestyle: ":"}
  ℓ1 theory: {color: black, linestyle: "--", linewidth: 1}
  ℓ1-regularised: {color: blue, linestyle: none, marker: s, markersize: 6, fillstyle: none}
  ℓ2 pursuit: {color: sky, marker: ^}
  ℓ∞ pursuit: {color: blue, marker: D}
