description: A planet with oceans, ice and weather, in a turn that loops
size: 2048x1024
seed: 5
frames: 24
field:
  mapping: sphere
  cell: 0.14
  hurst: 0.72
  rotation: random
  rise: 0.035
layers:
  weather:
    mapping: sphere
    cell: 0.05
    hurst: 0.45
    stretch: [1, 1, 0.6]         # belts along the latitudes
    warp: 0.045
view:
  kind: globe
  resolution: 720
  sea: 0.06
  clouds: [{layer: weather, cover: 0.3}]
outputs: [png, apng]
