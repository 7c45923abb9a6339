# Commitment data for units that come without any, as those of a MATPOWER case do. A unit takes the first class of its
# fuel that is large enough. The figures are those of the nearest unit type in RTS-GMLC (DOE/NREL/Alliance), rounded;
# docs/reference/systems.md says which are assumed instead. Shares and the start cost are per MW of capacity.
oil:
  - { upToMw: 100, minShare: 0.4, minUpHours: 1, minDownHours: 1, rampShare: 9, startCost: 3, fast: true, forcedOutageRate: 0.1, repairHours: 50 }
  - { minShare: 0.4, minUpHours: 4, minDownHours: 2, rampShare: 5, startCost: 59, fast: false, forcedOutageRate: 0.02, repairHours: 60 }
gas:
  - { upToMw: 150, minShare: 0.4, minUpHours: 3, minDownHours: 3, rampShare: 4, startCost: 103, fast: true, forcedOutageRate: 0.031, repairHours: 31 }
  - { minShare: 0.48, minUpHours: 8, minDownHours: 5, rampShare: 0.7, startCost: 79, fast: false, forcedOutageRate: 0.033, repairHours: 33 }
coal:
  - { upToMw: 100, minShare: 0.4, minUpHours: 8, minDownHours: 4, rampShare: 1.6, startCost: 147, fast: false, forcedOutageRate: 0.02, repairHours: 40 }
  - { upToMw: 250, minShare: 0.4, minUpHours: 8, minDownHours: 8, rampShare: 1.2, startCost: 147, fast: false, forcedOutageRate: 0.04, repairHours: 40 }
  - { minShare: 0.4, minUpHours: 24, minDownHours: 48, rampShare: 0.7, startCost: 105, fast: false, forcedOutageRate: 0.08, repairHours: 100 }
nuclear:
  - { minShare: 0.5, minUpHours: 24, minDownHours: 48, rampShare: 3, startCost: 160, fast: false, forcedOutageRate: 0.12, repairHours: 150 }
hydro:
  - { minShare: 0, minUpHours: 1, minDownHours: 1, rampShare: 60, startCost: 0, fast: true, forcedOutageRate: 0.01, repairHours: 20 }
unknown:
  - { upToMw: 60, minShare: 0.4, minUpHours: 1, minDownHours: 1, rampShare: 9, startCost: 3, fast: true, forcedOutageRate: 0.1, repairHours: 50 }
  - { upToMw: 250, minShare: 0.4, minUpHours: 8, minDownHours: 8, rampShare: 1.2, startCost: 147, fast: false, forcedOutageRate: 0.04, repairHours: 40 }
  - { minShare: 0.48, minUpHours: 8, minDownHours: 5, rampShare: 0.7, startCost: 79, fast: false, forcedOutageRate: 0.033, repairHours: 33 }
