description: A sea of sand dunes, late in the day
size: 1024
seed: 2
field:
  method: dunes
  wavelength: 0.16
  range: [-2.2, 1.5]
  rise: 0.085
view:
  kind: mountain
  palette: desert
  exaggeration: 1
  camera-elevation: 11
  camera-distance: 0.65
  sun-azimuth: 275
  fog: 0.06
outputs: [png, png16]
