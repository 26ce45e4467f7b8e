description: Old, rounded mountains over hummocky lowlands, as a survey would show them
size: 1024
seed: 5
field:
  hurst: 0.45
  cell: 0.25
  meshes: 7
  rise: 0.045
  steps:
    - remap: {from: [-1, -0.1, 0.3, 1], to: [-0.6, -0.25, 0.2, 1]}
    - erode: {strength: 0.9, softness: 0.0018, deposit: 0.1, sea: none}
view:
  kind: relief
  palette: grey
  sun-elevation: 25
outputs: [png, raw]
