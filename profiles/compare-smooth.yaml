description: Smooth terrain, where subdivision shows its creases
size: 512
field:
  hurst: 1.2
compare:
  seeds: 8
