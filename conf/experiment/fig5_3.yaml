defaults: [shared/market, _self_]

title: Three pairs of stocks
source: Kyrillidis 2014, Figure 5.3
study: repro.experiments.covariance.markets.Pairs

claimed_in: {"*": "Section 5.4.3, Figure 5.3"}
