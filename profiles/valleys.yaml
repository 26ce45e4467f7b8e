description: Valleys carved by streams, with their rivers and lakes
size: 1024
seed: 1
field:
  rise: 0.3
  steps:
    - erode
    - lakes
    - rivers
view:
  kind: relief
outputs: [png, raw]
