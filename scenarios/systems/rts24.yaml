# The IEEE 24-bus Reliability Test System (IEEE RTS Task Force, 1979 and 1996), with four wind farms added.
# docs/reference/systems.md credits each figure and lists what is assumed.

buses:
  - { id: '1', area: south }
  - { id: '2', area: south }
  - { id: '3', area: south }
  - { id: '4', area: south }
  - { id: '5', area: south }
  - { id: '6', area: south }
  - { id: '7', area: south }
  - { id: '8', area: south }
  - { id: '9', area: south }
  - { id: '10', area: south }
  - { id: '11', area: north }
  - { id: '12', area: north }
  - { id: '13', area: north }
  - { id: '14', area: north }
  - { id: '15', area: north }
  - { id: '16', area: north }
  - { id: '17', area: north }
  - { id: '18', area: north }
  - { id: '19', area: north }
  - { id: '20', area: north }
  - { id: '21', area: north }
  - { id: '22', area: north }
  - { id: '23', area: north }
  - { id: '24', area: north }

lines:
  - { id: L1-2, from: '1', to: '2', reactancePu: 0.0139, limitMw: 175, outagesPerYear: 0.24, repairHours: 16 }
  - { id: L1-3, from: '1', to: '3', reactancePu: 0.2112, limitMw: 175, outagesPerYear: 0.51, repairHours: 10 }
  - { id: L1-5, from: '1', to: '5', reactancePu: 0.0845, limitMw: 175, outagesPerYear: 0.33, repairHours: 10 }
  - { id: L2-4, from: '2', to: '4', reactancePu: 0.1267, limitMw: 175, outagesPerYear: 0.39, repairHours: 10 }
  - { id: L2-6, from: '2', to: '6', reactancePu: 0.192, limitMw: 175, outagesPerYear: 0.48, repairHours: 10 }
  - { id: L3-9, from: '3', to: '9', reactancePu: 0.119, limitMw: 175, outagesPerYear: 0.38, repairHours: 10 }
  - { id: L3-24, from: '3', to: '24', reactancePu: 0.0839, limitMw: 400, tapRatio: 1.03, outagesPerYear: 0.02, repairHours: 768 }
  - { id: L4-9, from: '4', to: '9', reactancePu: 0.1037, limitMw: 175, outagesPerYear: 0.36, repairHours: 10 }
  - { id: L5-10, from: '5', to: '10', reactancePu: 0.0883, limitMw: 175, outagesPerYear: 0.34, repairHours: 10 }
  - { id: L6-10, from: '6', to: '10', reactancePu: 0.0605, limitMw: 175, outagesPerYear: 0.33, repairHours: 35 }
  - { id: L7-8, from: '7', to: '8', reactancePu: 0.0614, limitMw: 175, outagesPerYear: 0.3, repairHours: 10 }
  - { id: L8-9, from: '8', to: '9', reactancePu: 0.1651, limitMw: 175, outagesPerYear: 0.44, repairHours: 10 }
  - { id: L8-10, from: '8', to: '10', reactancePu: 0.1651, limitMw: 175, outagesPerYear: 0.44, repairHours: 10 }
  - { id: L9-11, from: '9', to: '11', reactancePu: 0.0839, limitMw: 400, tapRatio: 1.03, outagesPerYear: 0.02, repairHours: 768 }
  - { id: L9-12, from: '9', to: '12', reactancePu: 0.0839, limitMw: 400, tapRatio: 1.03, outagesPerYear: 0.02, repairHours: 768 }
  - { id: L10-11, from: '10', to: '11', reactancePu: 0.0839, limitMw: 400, tapRatio: 1.02, outagesPerYear: 0.02, repairHours: 768 }
  - { id: L10-12, from: '10', to: '12', reactancePu: 0.0839, limitMw: 400, tapRatio: 1.02, outagesPerYear: 0.02, repairHours: 768 }
  - { id: L11-13, from: '11', to: '13', reactancePu: 0.0476, limitMw: 500, outagesPerYear: 0.4, repairHours: 11 }
  - { id: L11-14, from: '11', to: '14', reactancePu: 0.0418, limitMw: 500, outagesPerYear: 0.39, repairHours: 11 }
  - { id: L12-13, from: '12', to: '13', reactancePu: 0.0476, limitMw: 500, outagesPerYear: 0.4, repairHours: 11 }
  - { id: L12-23, from: '12', to: '23', reactancePu: 0.0966, limitMw: 500, outagesPerYear: 0.52, repairHours: 11 }
  - { id: L13-23, from: '13', to: '23', reactancePu: 0.0865, limitMw: 500, outagesPerYear: 0.49, repairHours: 11 }
  - { id: L14-16, from: '14', to: '16', reactancePu: 0.0389, limitMw: 500, outagesPerYear: 0.38, repairHours: 11 }
  - { id: L15-16, from: '15', to: '16', reactancePu: 0.0173, limitMw: 500, outagesPerYear: 0.33, repairHours: 11 }
  - { id: L15-21a, from: '15', to: '21', reactancePu: 0.049, limitMw: 500, outagesPerYear: 0.41, repairHours: 11 }
  - { id: L15-21b, from: '15', to: '21', reactancePu: 0.049, limitMw: 500, outagesPerYear: 0.41, repairHours: 11 }
  - { id: L15-24, from: '15', to: '24', reactancePu: 0.0519, limitMw: 500, outagesPerYear: 0.41, repairHours: 11 }
  - { id: L16-17, from: '16', to: '17', reactancePu: 0.0259, limitMw: 500, outagesPerYear: 0.35, repairHours: 11 }
  - { id: L16-19, from: '16', to: '19', reactancePu: 0.0231, limitMw: 500, outagesPerYear: 0.34, repairHours: 11 }
  - { id: L17-18, from: '17', to: '18', reactancePu: 0.0144, limitMw: 500, outagesPerYear: 0.32, repairHours: 11 }
  - { id: L17-22, from: '17', to: '22', reactancePu: 0.1053, limitMw: 500, outagesPerYear: 0.54, repairHours: 11 }
  - { id: L18-21a, from: '18', to: '21', reactancePu: 0.0259, limitMw: 500, outagesPerYear: 0.35, repairHours: 11 }
  - { id: L18-21b, from: '18', to: '21', reactancePu: 0.0259, limitMw: 500, outagesPerYear: 0.35, repairHours: 11 }
  - { id: L19-20a, from: '19', to: '20', reactancePu: 0.0396, limitMw: 500, outagesPerYear: 0.38, repairHours: 11 }
  - { id: L19-20b, from: '19', to: '20', reactancePu: 0.0396, limitMw: 500, outagesPerYear: 0.38, repairHours: 11 }
  - { id: L20-23a, from: '20', to: '23', reactancePu: 0.0216, limitMw: 500, outagesPerYear: 0.34, repairHours: 11 }
  - { id: L20-23b, from: '20', to: '23', reactancePu: 0.0216, limitMw: 500, outagesPerYear: 0.34, repairHours: 11 }
  - { id: L21-22, from: '21', to: '22', reactancePu: 0.0678, limitMw: 500, outagesPerYear: 0.45, repairHours: 11 }

units:
  - &U20
    id: turbine20-1a
    bus: '1'
    fuel: oil
    minMw: 16
    maxMw: 20
    costCurve: [[16, 2480.7], [20, 3000.7]]
    startCosts: [[1, 50]]
    minUpHours: 1
    minDownHours: 1
    rampMwPerHour: 180
    fast: true
    forcedOutageRate: 0.1
    repairHours: 50
    co2TonnesPerMwh: 0.94
  - { <<: *U20, id: turbine20-1b, bus: '1' }
  - &U76
    id: coal76-1a
    bus: '1'
    fuel: coal
    minMw: 15.2
    maxMw: 76
    costCurve: [[15.2, 460], [35.5, 801], [55.7, 1151.9], [76, 1516.2]]
    startCosts: [[4, 894]]
    minUpHours: 8
    minDownHours: 4
    rampMwPerHour: 120
    forcedOutageRate: 0.02
    repairHours: 40
    co2TonnesPerMwh: 1.14
  - { <<: *U76, id: coal76-1b, bus: '1' }
  - { <<: *U20, id: turbine20-2a, bus: '2' }
  - { <<: *U20, id: turbine20-2b, bus: '2' }
  - { <<: *U76, id: coal76-2a, bus: '2' }
  - { <<: *U76, id: coal76-2b, bus: '2' }
  - &U100
    id: oil100-7a
    bus: '7'
    fuel: oil
    minMw: 25
    maxMw: 100
    costCurve: [[25, 1906], [50, 3096.3], [75, 4352.4], [100, 5674.4]]
    startCosts: [[2, 1375], [12, 3113]]
    minUpHours: 2
    minDownHours: 2
    rampMwPerHour: 420
    fast: true
    forcedOutageRate: 0.04
    repairHours: 50
    co2TonnesPerMwh: 0.77
  - { <<: *U100, id: oil100-7b, bus: '7' }
  - { <<: *U100, id: oil100-7c, bus: '7' }
  - &U197
    id: oil197-13a
    bus: '13'
    fuel: oil
    minMw: 69
    maxMw: 197
    costCurve: [[69, 4218.9], [111.7, 6348.6], [154.3, 8499.4], [197, 10681.4]]
    startCosts: [[10, 2437], [24, 4263]]
    minUpHours: 12
    minDownHours: 10
    rampMwPerHour: 180
    forcedOutageRate: 0.05
    repairHours: 50
    co2TonnesPerMwh: 0.74
  - { <<: *U197, id: oil197-13b, bus: '13' }
  - { <<: *U197, id: oil197-13c, bus: '13' }
  - &U12
    id: oil12-15a
    bus: '15'
    fuel: oil
    minMw: 2.4
    maxMw: 12
    costCurve: [[2.4, 224], [5.6, 413.4], [8.8, 609.6], [12, 812.4]]
    startCosts: [[2, 209], [12, 374]]
    minUpHours: 4
    minDownHours: 2
    rampMwPerHour: 60
    fast: true
    forcedOutageRate: 0.02
    repairHours: 60
    co2TonnesPerMwh: 0.93
  - { <<: *U12, id: oil12-15b, bus: '15' }
  - { <<: *U12, id: oil12-15c, bus: '15' }
  - { <<: *U12, id: oil12-15d, bus: '15' }
  - { <<: *U12, id: oil12-15e, bus: '15' }
  - &U155
    id: coal155-15
    bus: '15'
    fuel: coal
    minMw: 54.3
    maxMw: 155
    costCurve: [[54.3, 1079.5], [87.9, 1535.6], [121.4, 2009.1], [155, 2502.8]]
    startCosts: [[8, 390], [24, 1430]]
    minUpHours: 8
    minDownHours: 8
    rampMwPerHour: 180
    forcedOutageRate: 0.04
    repairHours: 40
    co2TonnesPerMwh: 0.92
  - { <<: *U155, id: coal155-16, bus: '16' }
  - &U400
    id: nuclear400-18
    bus: '18'
    fuel: nuclear
    minMw: 100
    maxMw: 400
    costCurve: [[100, 839.8], [400, 2198.7]]
    minUpHours: 24
    minDownHours: 48
    rampMwPerHour: 1200
    mustRun: true
    forcedOutageRate: 0.12
    repairHours: 150
    co2TonnesPerMwh: 0
  - { <<: *U400, id: nuclear400-21, bus: '21' }
  - { <<: *U155, id: coal155-23a, bus: '23' }
  - { <<: *U155, id: coal155-23b, bus: '23' }
  - &U350
    id: coal350-23
    bus: '23'
    fuel: coal
    minMw: 140
    maxMw: 350
    costCurve: [[140, 2420], [210, 3369.4], [280, 4366.7], [350, 5412.1]]
    startCosts: [[48, 2873], [96, 6702]]
    minUpHours: 24
    minDownHours: 48
    rampMwPerHour: 240
    forcedOutageRate: 0.08
    repairHours: 100
    co2TonnesPerMwh: 0.9

wind:
  - { id: wind-3, bus: '3', capacityMw: 200 }
  - { id: wind-14, bus: '14', capacityMw: 200 }
  - { id: wind-17, bus: '17', capacityMw: 450 }
  - { id: wind-22, bus: '22', capacityMw: 250 }

renewables:
  # Six units of 50 MW, run evenly through each quarter.
  - { id: hydro-22, bus: '22', forecastMw: { profile: hydro, peakMw: 300 } }

loads:
  - { id: load-1, bus: '1', forecastMw: { profile: load, peakMw: 108 } }
  - { id: load-2, bus: '2', forecastMw: { profile: load, peakMw: 97 } }
  - { id: load-3, bus: '3', forecastMw: { profile: load, peakMw: 180 } }
  - { id: load-4, bus: '4', forecastMw: { profile: load, peakMw: 74 } }
  - { id: load-5, bus: '5', forecastMw: { profile: load, peakMw: 71 } }
  - { id: load-6, bus: '6', forecastMw: { profile: load, peakMw: 136 } }
  - { id: load-7, bus: '7', forecastMw: { profile: load, peakMw: 125 } }
  - { id: load-8, bus: '8', forecastMw: { profile: load, peakMw: 171 } }
  - { id: load-9, bus: '9', forecastMw: { profile: load, peakMw: 175 } }
  - { id: load-10, bus: '10', forecastMw: { profile: load, peakMw: 195 } }
  - { id: load-13, bus: '13', forecastMw: { profile: load, peakMw: 265 } }
  - { id: load-14, bus: '14', forecastMw: { profile: load, peakMw: 194 } }
  - { id: load-15, bus: '15', forecastMw: { profile: load, peakMw: 317 } }
  - { id: load-16, bus: '16', forecastMw: { profile: load, peakMw: 100 } }
  - { id: load-18, bus: '18', forecastMw: { profile: load, peakMw: 333 } }
  - { id: load-19, bus: '19', forecastMw: { profile: load, peakMw: 181 } }
  - { id: load-20, bus: '20', forecastMw: { profile: load, peakMw: 128 } }

profiles:
  hydro:
    weeklyPercent: [
      64, 64, 64, 64, 64, 64, 64, 64, 64, 64, 64, 64, 64,
      64, 64, 64, 64, 64, 64, 64, 64, 64, 64, 64, 64, 64,
      18, 18, 18, 18, 18, 18, 18, 18, 18, 18, 18, 18, 18,
      36, 36, 36, 36, 36, 36, 36, 36, 36, 36, 36, 36, 36,
    ]
  load:
    weeklyPercent: [
      86.2, 90, 87.8, 83.4, 88, 84.1, 83.2, 80.6, 74, 73.7, 71.5, 72.7, 70.4,
      75, 72.1, 80, 75.4, 83.7, 87, 88, 85.6, 81.1, 90, 88.7, 89.6, 86.1,
      75.5, 81.6, 80.1, 88, 72.2, 77.6, 80, 72.9, 72.6, 70.5, 78, 69.5, 72.4,
      72.4, 74.3, 74.4, 80, 88.1, 88.5, 90.9, 94, 89, 94.2, 97, 100, 95.2,
    ]
    dailyPercent: [93, 100, 98, 96, 94, 77, 75]
    seasons:
      - weeks: [[1, 8], [44, 52]]
        weekdayPercent: [67, 63, 60, 59, 59, 60, 74, 86, 95, 96, 96, 95, 95, 95, 93, 94, 99, 100, 100, 96, 91, 83, 73, 63]
        weekendPercent: [78, 72, 68, 66, 64, 65, 66, 70, 80, 88, 90, 91, 90, 88, 87, 87, 91, 100, 99, 97, 94, 92, 87, 81]
      - weeks: [[18, 30]]
        weekdayPercent: [64, 60, 58, 56, 56, 58, 64, 76, 87, 95, 99, 100, 99, 100, 100, 97, 96, 96, 93, 92, 92, 93, 87, 72]
        weekendPercent: [74, 70, 66, 65, 64, 62, 62, 66, 81, 86, 91, 93, 93, 92, 91, 91, 92, 94, 95, 95, 100, 93, 88, 80]
      - weeks: [[9, 17], [31, 43]]
        weekdayPercent: [63, 62, 60, 58, 59, 65, 72, 85, 95, 99, 100, 99, 93, 92, 90, 88, 90, 92, 96, 98, 96, 90, 80, 70]
        weekendPercent: [75, 73, 69, 66, 65, 65, 68, 74, 83, 89, 92, 94, 91, 90, 90, 86, 85, 88, 92, 100, 97, 95, 90, 85]
