description: The sums of one, two, three and twelve meshes (Colonna's figure 2)
size: 512
seed: 7
field:
  cell: 0.25
  ratio: 1.55                  # so that the twelfth mesh has cells of one sample
  hurst: 0.9
  interpolation: pseudo-cubic
  meshes: 12
view:
  kind: relief
outputs:
  - sheet: {columns: 2}
sweep:
  field.meshes: [1, 2, 3, 12]
