description: A mountain range, hill-shaded
size: 1024
seed: 7
field:
  hurst: 0.9
  interpolation: pseudo-cubic
view:
  kind: relief
outputs: [png, raw]
