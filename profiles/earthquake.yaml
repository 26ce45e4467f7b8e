description: "The paper's figure 5: sixteen cross-sections of a field in (x, y, t)"
size: 1024
seed: 5
frames: 16
field:
  hurst: 1
  interpolation: pseudo-cubic
  evolve: 0.6
  rise: 0.55
view:
  kind: mountain
  resolution: 640x400
  camera-elevation: 19
  camera-distance: 1.1
  camera-tilt: 5
  sun-azimuth: 255
outputs: [sheet, apng]
