# Okabe and Ito's colours, which stay apart for colour-blind readers.
palette:
  black: "#000000"
  blue: "#0072b2"
  green: "#009e73"
  orange: "#e69f00"
  pink: "#cc79a7"
  red: "#d55e00"
  sky: "#56b4e9"

# A method looks the same in every figure.
methods:
  Basis pursuit: {color: black, linestyle: "--", marker: s}
  BPDN: {color: black, linestyle: ":"}
  CLASH: {color: red, marker: o}
  Equal: {color: red, linestyle: ":"}
  GSHP descent: {color: red, marker: o}
  GSSP: {color: red, marker: o}
  Lasso: {color: green, marker: s}
  model-CLASH: {color: blue, marker: D}
  model-SP: {color: sky, linestyle: "--"}
  No limit: {color: black, linestyle: "--"}
  Parzen: {color: blue}
  QP: {color: pink}
  SP: {color: orange, linestyle: "--"}
  Sparse: {color: red}
  Swap search (ours): {color: green}
  True density: {color: black, linewidth: 1}
  ℓ1-regularised: {color: blue, linestyle: none, marker: s, markersize: 6, fillstyle: none}
