description: Linear creases beside pseudo-cubic, lit from the right (Colonna's figure 4)
size: 768
seed: 7
field:
  hurst: 1.3                   # smooth ground shows creases best
  offset: aligned              # with linear, this imitates recursive subdivision
  interpolation: pseudo-cubic
  rise: 0.6
view:
  kind: relief
  palette: desert
  sun-azimuth: 90
  sun-elevation: 35
outputs: [sheet]
sweep:
  field.interpolation: [linear, pseudo-cubic]
