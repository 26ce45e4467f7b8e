description: A warped field in a perceptually uniform palette
size: 1024
seed: 3
field:
  hurst: 0.9
  fold: ridged
  warp: 0.12
view:
  kind: map
  palette: ember
outputs: [png, npy]
