description: A slab of cloud in x, y, z and time, which loops
size: 400x240x16
seed: 2
frames: 16
field:
  cell: 0.15
  hurst: 0.75
  evolve: 0.3
  loop: true
  range: [-0.85, 1.05]         # more sky than cloud
view:
  kind: map                    # of one plane; `section` chooses which
  palette: clouds
outputs: [npy, sheet, apng]    # the array is (frames, depth, height, width)
