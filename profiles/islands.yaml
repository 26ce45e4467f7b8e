description: An archipelago from above, hill-shaded
size: 1536x1024
seed: 12
field:
  cell: 0.25
  hurst: 0.85
view:
  kind: relief
  sea: 0.05
outputs: [png, png16]
