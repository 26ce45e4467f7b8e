description: Superposition against its rivals
size: 512
field:
  hurst: 0.8
compare:
  seeds: 8
