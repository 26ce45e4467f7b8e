description: "The paper's figure 6: three layers of cloud that loop, in a wind from the right"
size: 1024
seed: 4
frames: 16
field:
  hurst: 0.95
  interpolation: pseudo-cubic
  fold: ridged
  rise: 0.5
  steps:
    - blend: {with: cone, radius: 0.6, centre: [0.5, 0.35], weight: 0.3}
layers:
  low: {cell: 0.5, hurst: 0.7, evolve: 0.3, wind: [-1, 0], loop: true}
  middle: {cell: 0.5, hurst: 0.55, evolve: 0.4, wind: [-2, 0], loop: true}
  high: {cell: 1, hurst: 0.6, evolve: 0.5, wind: [-3, 0], loop: true}
view:
  kind: mountain
  resolution: 800x500
  camera-elevation: 3
  camera-tilt: 4
  sun-azimuth: 240
  fog: 0.15
  sea: -0.4
  grass: -0.05
  snow: 0.05
  clouds:
    - {layer: low, altitude: 0.27, cover: 0.2, thickness: 0.1, shadow: 0.9, lead: 2}
    - {layer: middle, altitude: 0.7, cover: 0.07, thickness: 0.07, opacity: 0.6, shadow: 0.5}
    - {layer: high, altitude: 1.5, cover: 0.4, thickness: 0.02, opacity: 0.13, shadow: 0.3}
outputs: [sheet, apng]
