# What `npm start` runs: a winter week, met three times with different wind and outages.
name: A week of rts24
system: rts24
start: 2020-01-13
days: 7
warmupDays: 1
replications: 3
policies:
  rule35: { kind: deterministic, reserve: { loadFraction: 0.03, windFraction: 0.05 } }
  peak20: { kind: deterministic, reserve: { peakNetLoadFraction: 0.2 } }
  noReserve: { kind: deterministic }
  foresight: { kind: perfect-foresight }
