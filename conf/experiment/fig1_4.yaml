title: Efficient frontiers with at most k assets
source: Kyrillidis 2014, Figure 1.4
study: repro.experiments.simplex.frontier.Frontier

# The thesis states neither its random market nor its values of τ: see problems.random_market.
n: {smoke: 20, paper: 100}
k: {smoke: [3, 6], paper: [15, 20, 30, 40]}
taus:
  smoke: [0, 0.1, 1]
  paper: [0, 0.01, 0.02, 0.035, 0.06, 0.1, 0.2, 0.4, 0.8, 1.6, 3.2]
trials: {smoke: 2, quick: 50, reference: 100, paper: 500}

unlimited: {solver: repro.applications.portfolio_rules.quadratic_program}
penalised: {solver: repro.baselines.l1_portfolio, penalty: 1.0}
sparse: {solver: repro.applications.portfolio_rules.gssp_descent}
methods: {}  # further ones, such as yours

claimed_in: {"*": "Section 1.5.1, Figure 1.4"}
departures:
  "*": {data: "The thesis does not say how it draws its markets, so the generator is ours."}
