description: Conifers and broadleaves around a mountain lake
size: 1024
seed: 12
field:
  hurst: 0.95
  fold: ridged
  rise: 0.3
  steps:
    - blend: {with: cone, radius: 0.6, centre: [0.5, 0.35], weight: 0.3}
    - plant:
        spacing: 0.0035
        sea: -0.45
        species:
          - {kind: conifer, highest: -0.1}
          - {kind: broadleaf, highest: -0.27}
          - {kind: broadleaf, name: maple, highest: -0.3, colour: [176, 128, 44]}
          - {kind: shrub, lowest: -0.25, highest: -0.03}
view:
  kind: mountain
  camera-elevation: 3
  camera-distance: 0.8
  camera-tilt: -1
  sun-azimuth: 240
  sun-elevation: 28
  sea: -0.45
  grass: -0.02
  snow: 0.05
outputs: [png, plants]
