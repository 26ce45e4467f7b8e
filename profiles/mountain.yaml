description: A mountain over a lake, in the afternoon sun
size: 2048
seed: 12
field:
  hurst: 0.95
  fold: ridged
  rise: 0.5
  steps:
    - blend: {with: cone, radius: 0.6, centre: [0.5, 0.35], weight: 0.3}
layers:
  cumulus: {cell: 0.6, hurst: 0.7}
view:
  kind: mountain
  camera-elevation: 2
  camera-distance: 1.05
  camera-tilt: 1
  sun-azimuth: 248
  fog: 0.15
  sea: -0.45
  grass: -0.05
  snow: -0.02
  clouds: [{layer: cumulus, altitude: 0.38, cover: 0.25, thickness: 0.14}]
outputs: [png, raw]
