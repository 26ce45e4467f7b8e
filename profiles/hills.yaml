description: Rolling hills and lakes, from a sum of sines
size: 1024
seed: 3
field:
  method: sines
  wavelength: 0.9
  octaves: 3.5
  count: 48
  hurst: 1.3
  rise: 0.15
view:
  kind: mountain
  camera-elevation: 14
  sea: -0.22
  grass: 0.9
  snow: none
  fog: 0.1
outputs: [png, png16]
