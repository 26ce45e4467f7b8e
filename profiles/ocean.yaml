description: A choppy ocean that loops
size: 1024
frames: 24
field:
  method: waves
  wavelength: 0.12
  direction: 160
  octaves: 5
  choppiness: 0.55
  speed: 0.12
  loop: true
  range: [-0.9, 1.9]
  rise: 0.026
view:
  kind: mountain
  resolution: 800x450
  palette: ice
  exaggeration: 1
  camera-elevation: 7
  camera-distance: 0.75
  sun-azimuth: 95
  fog: 0.08
outputs: [apng]
