description: Fair-weather cloud, as a texture that tiles
size: 1024
seed: 4
field:
  cell: 0.25
  hurst: 0.75
  periodic: true
view:
  kind: map
  palette: clouds
outputs: [png]
