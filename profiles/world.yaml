description: Everything at once, from eroded peaks through forest and rivers to the sea
size: 1024
seed: 6
field:
  hurst: 0.9
  fold: ridged
  rise: 0.5
  steps:
    - blend: {with: cone, radius: 0.55, centre: [0.5, 0.25], weight: 0.35}
    - erode: {sea: -0.45, strength: 0.6, angle: 55, softness: 0.0002}
    - lakes: {sea: -0.45, area: 0.00005}
    - rivers: {sea: -0.45, width: 0.012, area: 0.002}
    - plant:
        spacing: 0.002
        clustering: 1.4
        cover: 0.5
        sea: -0.45
        species:
          - {kind: conifer, highest: -0.17}
          - {kind: broadleaf, highest: -0.28}
          - {kind: broadleaf, name: maple, highest: -0.33, colour: [132, 116, 48]}
          - {kind: shrub, lowest: -0.3, highest: -0.1}
layers:
  cumulus: {cell: 0.6, hurst: 0.7}
  swell: {method: waves, wavelength: 0.016, direction: 330, rise: 0.0007}
view:
  kind: mountain
  resolution: 1920x1080
  camera-azimuth: 184
  camera-elevation: 7
  camera-distance: 0.71
  camera-tilt: -1.5
  field-of-view: 62
  sun-azimuth: 247
  fog: 0.15
  sea: -0.45
  grass: -0.1
  snow: -0.05
  waves: swell
  clouds: [{layer: cumulus, altitude: 0.36, cover: 0.22, thickness: 0.13}]
outputs: [png, raw]
