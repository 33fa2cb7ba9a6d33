title: Basis pursuit refined by GSHP descent
source: Kyrillidis 2014, Figure 1.5
study: repro.experiments.simplex.portfolio_update.PortfolioUpdate

# The values of m are those of the plot: Kyrillidis, Becker, Cevher and Koch, ICML 2013, Figure 5.
n: {smoke: 60, paper: 1000}
k: {smoke: 6, paper: 100}
m:
  smoke: [15, 30]
  quick: [280, 290, 300, 310, 320, 340, 370, 400]
  paper: [280, 290, 300, 310, 320, 330, 340, 350, 360, 370, 380, 390, 400]
# Far below the plotted range, at m = 150 to 210, both methods fail, and keeping k entries of a
# wrong answer adds a little error.
trials: {smoke: 2, quick: 15, paper: 30}

methods: {}  # further ones, such as yours

claimed_in: {"*": "Section 1.5.1, Figure 1.5"}
departures:
  "*":
    data: The thesis does not say how it draws the matrix or the update. Ours are Gaussian.

printed_plot:
  file: fig1_5
  source: Kyrillidis, Becker, Cevher and Koch, ICML 2013, Figure 5
  panels:
    error:
      x: [280, 400]
      y: [1.0e-5, 1]
      yscale: log
      floor: 1.0e-3  # the printed curves level off below this, where ours are exact
      causes:
        "*": >-
          The thesis does not say how it draws the update, and that moves both curves by this much.
          Our non-zeros have mean 0. With mean 1, eleven trials give medians at m = 280 of 0.14 for
          basis pursuit and 0.04 for GSHP descent, where we have 0.30 and 0.19 and the plot 0.11
          and 0.014. What the authors drew is unknown.
