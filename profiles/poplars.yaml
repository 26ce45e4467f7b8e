description: Poplars by a lake, grown from an L-system in the profile
size: 1024
seed: 4
field:
  hurst: 1.1
  rise: 0.14
  steps:
    - plant:
        spacing: 0.014
        cover: 0.35
        sea: -0.1
        species:
          - name: poplar
            kind: broadleaf
            height: 0.04
            highest: 1
            colour: [150, 140, 48]
            axiom: FFA
            rules: |
              A -> F[&B]/(137)[&B]/(137)[&B]/(137)A
              B(3) -> F(0.5)[+L][-L]^(12)B
              B -> [&L]L
            generations: 10
          - {kind: shrub, highest: 1}
layers:
  cumulus: {cell: 0.6, hurst: 0.7}
view:
  kind: mountain
  camera-elevation: 7
  camera-distance: 0.6
  sun-azimuth: 240
  fog: 0.12
  sea: -0.1
  grass: 1
  snow: 2
  clouds: [{layer: cumulus, altitude: 0.3, cover: 0.2, thickness: 0.1}]
outputs: [png, plants]
