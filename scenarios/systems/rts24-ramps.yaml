# rts24 with ramps that bind, hydro that is dispatched, and emergency ratings. docs/reference/systems.md credits the figures.
from: rts24

# A slow unit moves a third of its capacity in an hour, as in Yang et al.
units:
  - { id: 'coal76-*', rampMwPerHour: 25.333 }
  - { id: 'coal155-*', rampMwPerHour: 51.667 }
  - { id: 'oil197-*', rampMwPerHour: 65.667 }
  - { id: 'coal350-*', rampMwPerHour: 116.667 }
  - { id: 'nuclear400-*', rampMwPerHour: 133.333 }

renewables:
  - { id: hydro-22, remove: true }

hydro:
  # The mean day of rts24's year: 45.5% of 300 MW for 24 hours.
  - { id: hydro-22, bus: '22', maxMw: 300, dailyEnergyMwh: 3276 }

# The long-term emergency ratings.
lines:
  - { id: L1-2, emergencyLimitMw: 193 }
  - { id: L1-3, emergencyLimitMw: 208 }
  - { id: L1-5, emergencyLimitMw: 208 }
  - { id: L2-4, emergencyLimitMw: 208 }
  - { id: L2-6, emergencyLimitMw: 208 }
  - { id: L3-9, emergencyLimitMw: 208 }
  - { id: L3-24, emergencyLimitMw: 510 }
  - { id: L4-9, emergencyLimitMw: 208 }
  - { id: L5-10, emergencyLimitMw: 208 }
  - { id: L6-10, emergencyLimitMw: 193 }
  - { id: L7-8, emergencyLimitMw: 208 }
  - { id: L8-9, emergencyLimitMw: 208 }
  - { id: L8-10, emergencyLimitMw: 208 }
  - { id: L9-11, emergencyLimitMw: 510 }
  - { id: L9-12, emergencyLimitMw: 510 }
  - { id: L10-11, emergencyLimitMw: 510 }
  - { id: L10-12, emergencyLimitMw: 510 }
  - { id: L11-13, emergencyLimitMw: 600 }
  - { id: L11-14, emergencyLimitMw: 600 }
  - { id: L12-13, emergencyLimitMw: 600 }
  - { id: L12-23, emergencyLimitMw: 600 }
  - { id: L13-23, emergencyLimitMw: 600 }
  - { id: L14-16, emergencyLimitMw: 600 }
  - { id: L15-16, emergencyLimitMw: 600 }
  - { id: L15-21a, emergencyLimitMw: 600 }
  - { id: L15-21b, emergencyLimitMw: 600 }
  - { id: L15-24, emergencyLimitMw: 600 }
  - { id: L16-17, emergencyLimitMw: 600 }
  - { id: L16-19, emergencyLimitMw: 600 }
  - { id: L17-18, emergencyLimitMw: 600 }
  - { id: L17-22, emergencyLimitMw: 600 }
  - { id: L18-21a, emergencyLimitMw: 600 }
  - { id: L18-21b, emergencyLimitMw: 600 }
  - { id: L19-20a, emergencyLimitMw: 600 }
  - { id: L19-20b, emergencyLimitMw: 600 }
  - { id: L20-23a, emergencyLimitMw: 600 }
  - { id: L20-23b, emergencyLimitMw: 600 }
  - { id: L21-22, emergencyLimitMw: 600 }
