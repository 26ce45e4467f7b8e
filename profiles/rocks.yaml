description: A field of boulders, cut from Voronoi cells
size: 1024
seed: 3
field:
  method: cellular
  meshes: 5
  range: [-2, 1]
  rise: 0.11
view:
  kind: relief
  palette: grey
  tint: 0.6
outputs: [png, png16]
