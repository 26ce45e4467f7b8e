description: Gerstner waves across a long sine swell, among islands, in a loop
size: 1024
seed: 8
frames: 16
field:
  hurst: 0.9
  fold: ridged
  cell: 0.2
  rise: 0.22
  steps:
    - blend: {with: cone, radius: 0.3, centre: [0.62, 0.4], weight: 0.42}
    - erode: {sea: -0.2, strength: 0.4}
layers:
  rollers: {method: waves, kind: sine, wavelength: 0.08, direction: 330, spread: 10, octaves: 0, count: 3, loop: true}
  surf:
    method: waves
    kind: gerstner
    wavelength: 0.035
    direction: 20
    count: 48
    loop: true
    rise: 0.007
    steps:
      - arithmetic: {kind: add, with: rollers, factor: 0.5}
  cumulus: {cell: 0.6, hurst: 0.7}
view:
  kind: mountain
  resolution: 800x450
  camera-elevation: 10
  camera-distance: 0.68
  sun-azimuth: 250
  fog: 0.08
  sea: -0.2
  snow: 2
  waves: surf
  clouds: [{layer: cumulus, altitude: 0.34, cover: 0.2, thickness: 0.1}]
outputs: [apng]
