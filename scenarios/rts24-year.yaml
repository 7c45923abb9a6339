# What `npm start` runs: is it worth planning for a band of wind, where no slow unit can be called during the day?
# With --set market.intraday=true an operator calls them. Most of the difference then goes, and it takes far more days to see.
name: A year of rts24 without an operator
system: rts24
start: 2020-01-01
days: 366
sample: 24
trials: 12
annualWindShare: 0.3
uncertainty: { repairs: unknown }
policies: [rule35, interval]
