description: A landscape for Unreal, 2017 a side, whole and in four tiles
size: 2017
seed: 9
field:
  hurst: 1.05
  fold: ridged
  rotation: random
  range: fit                     # uses all 16 bits
  rise: 0.254                    # 512 m on 2016 m, which is Unreal's default scale
view: {kind: relief, sea: none}
outputs:
  - png16
  - r16
  - tiles: {tile: 1009}
  - normals: {green: down}
  - png
