description: A terrain for Unity's Import Raw, 1025 a side
size: 1025
seed: 4
field:
  hurst: 1.05
  fold: ridged
  rotation: random
  range: fit                     # uses all 16 bits
  rise: 0.25                     # so a terrain 1000 m wide is 250 m high
view: {kind: relief, sea: none}
outputs:
  - r16: {first-row: south}
  - normals: {green: up}
  - png
