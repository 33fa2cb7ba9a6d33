defaults: [shared/market, _self_]

title: The stock data
source: Kyrillidis 2014, Table 5.8
study: repro.experiments.covariance.markets.Description
