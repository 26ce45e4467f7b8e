description: Desert ridges that rain has gullied, over fans of their own sediment
size: 1024
seed: 1
field:
  rise: 0.5
  steps:
    - erode: {kind: hydraulic, strength: 0.7, sea: none}
view:
  kind: relief
  palette: desert
  sea: none
  sun-elevation: 30
outputs: [png, raw]
