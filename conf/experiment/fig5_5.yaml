defaults: [shared/market, _self_]

title: The strongest links among four sectors
source: Kyrillidis 2014, Figure 5.5
study: repro.experiments.covariance.markets.Sectors
remark: The first seven stocks of each sector. A blue arc is a positive link, as wide as it is strong.

sectors: [Financials, Energy, Information Technology, Health Care]
members: 7
links: 50
