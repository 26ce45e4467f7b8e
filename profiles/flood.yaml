description: A dam bursts, and the flood finds its way through the hills
size: 384
seed: 3
frames: 32
field:
  cell: 0.3
  hurst: 1.1
  rise: 0.2
  steps:
    - shallow-water: {sea: none, reservoir: [0, 0, 0.25, 1], level: 0.45, duration: 5}
view:
  kind: relief
  sea: none
outputs: [apng, sheet]
