description: Between a fractal field and a cone (Colonna's figure 3)
size: 1536
seed: 7
field:
  cell: 0.2
  hurst: 0.9
  interpolation: pseudo-cubic
  rise: 0.33
  steps:
    - blend: {with: cone, radius: 0.36, weight: 0.55}
view:
  kind: mountain
  sea: -0.42
  camera-distance: 0.85
  camera-elevation: 13
  camera-tilt: 3
outputs: [png, raw]
