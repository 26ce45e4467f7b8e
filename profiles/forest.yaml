description: Conifers and broadleaves around a mountain lake
size: 2048
seed: 12
field:
  hurst: 0.95
  fold: ridged
  rise: 0.38
  steps:
    - blend: {with: cone, radius: 0.6, centre: [0.5, 0.35], weight: 0.3}
    - plant:
        spacing: 0.005
        clustering: 1.3
        sea: -0.45
        species:
          - {kind: conifer, highest: -0.1}
          - {kind: broadleaf, highest: -0.18}
          - {kind: broadleaf, name: maple, highest: -0.24, colour: [146, 114, 44]}
          - {kind: shrub, lowest: -0.25, highest: -0.03}
layers:
  cumulus: {cell: 0.6, hurst: 0.7}
view:
  kind: mountain
  camera-elevation: 3
  camera-distance: 0.74
  camera-tilt: -2
  sun-azimuth: 252
  sun-elevation: 24
  fog: 0.12
  sea: -0.45
  grass: -0.02
  snow: 0.08
  clouds: [{layer: cumulus, altitude: 0.34, cover: 0.2, thickness: 0.12}]
outputs: [png, plants]
