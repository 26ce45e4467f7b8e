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
    - arithmetic: {kind: max, with: sandbar}
    - arithmetic: {kind: max, with: skerries}
    - arithmetic: {kind: min, with: basin}
    - lakes: {sea: -0.45, area: 0.00005}
    - rivers: {sea: -0.45, width: 0.012, area: 0.002}
    - plant:
        spacing: 0.002
        clustering: 1.4
        cover: 0.5
        sea: -0.45
        species:
          - {kind: conifer, lowest: -0.44, highest: -0.17}
          - {kind: broadleaf, lowest: -0.44, highest: -0.28}
          - {kind: broadleaf, name: maple, lowest: -0.44, highest: -0.33, colour: [132, 116, 48]}
          - {kind: shrub, lowest: -0.3, highest: -0.1}
layers:
  # Each of these three is out of the way, but for the part that a bell lifts above the sea or sinks into the land.
  sandbar:
    method: dunes
    wavelength: 0.012
    amplitude: 0.005
    range: [-1, 1]
    steps:
      - arithmetic: {kind: add, with: bell, centre: [0.48, 0.8], radius: 0.4, factor: 0.6}
      - arithmetic: {kind: add, with: -1.043}
  skerries:
    method: cellular
    cell: 0.02
    amplitude: 0.035
    range: [-1, 1]
    steps:
      - arithmetic: {kind: add, with: bell, centre: [0.36, 0.82], radius: 0.4, factor: 0.9}
      - arithmetic: {kind: add, with: -1.345}
  basin:
    method: sines
    wavelength: 0.06
    amplitude: 0.02
    range: [-1, 1]
    steps:
      - arithmetic: {kind: add, with: bell, centre: [0.642, 0.828], radius: 0.3, factor: -2}
      - arithmetic: {kind: add, with: 1.635}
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
