defaults: [shared/market, _self_]

title: The strongest links of three stocks
source: Kyrillidis 2014, Figure 5.4
study: repro.experiments.covariance.markets.Neighbours
remark: Among the S&P 500, Verizon stands in for China Mobile. A red bar is a company of the same sector.

tickers: [VZ, BA, MET]
count: 5
