description: Peaks that have slid to their angle of repose, over silted basins
size: 1024
seed: 5
field:
  hurst: 0.8
  fold: ridged
  rise: 0.6
  steps:
    - erode: {kind: thermal, angle: 38}
    - fill: {sea: none}
view:
  kind: mountain
  palette: desert
  sea: none
  camera-elevation: 16
  sun-azimuth: 265
  fog: 0.1
outputs: [png, raw]
