# Stands of spruce and beech with a shrubby edge and clearings. docs/landscape.md explains the keys.
wobble: 22
wobble_length: 170

kinds:
  spruce: {shape: conifer, width: [4.5, 7.5], height: [16, 29], colour: [25432b, 2b4b2f, 213c29]}
  pine: {shape: pine, width: [4.5, 6.5], height: [15, 23], colour: [365636, 3d5c38], trim_colour: 7a5236}
  young_spruce: {shape: conifer, width: [2, 3.5], height: [4, 8], colour: [38603a, 40683c]}
  beech: {shape: broadleaf, width: [7, 11], height: [16, 26], colour: [45692f, 4f7333, 3d602d], trim_colour: 6e6a60}
  birch: {shape: birch, width: [4, 6], height: [10, 16], colour: [6a8c40, 739244], trim_colour: d6d3c8}
  bush: {shape: bush, width: [2, 4], height: [1.5, 3.5], colour: [4a6c33, 567636, 42632f]}

parcels:
  edge:
    surface: grass
    colour: [5f7e3e, 627f3d]
    objects:
      - {place: front, kind: {bush: 5, young_spruce: 2, birch: 1}, spacing: 5.5, inset: [3.5, 5], gaps: 20%}
  conifers:
    surface: forest
    colour: [2f4229, 33452a, 2c3f28]
    objects:
      - {place: scatter, kind: {spruce: 6, pine: 2}, spacing: 6.5, thinning: 50, inset: 0}
  mixed:
    surface: forest
    colour: [384c2b, 3b4c2c]
    objects:
      - {place: scatter, kind: {spruce: 4, beech: 3, birch: 1}, spacing: 7, thinning: 55, inset: 0}
  beeches:
    surface: forest
    colour: [41532d, 45532e]
    objects:
      - {place: scatter, kind: {beech: 7, birch: 1}, spacing: 8.5, thinning: 70, inset: 0}
  clearing:
    surface: grass
    colour: [72904a, 7c9450]
    objects:
      - {place: back, kind: &fringe {bush: 4, young_spruce: 2, birch: 2}, spacing: 6, inset: [1, 6], gaps: 15%}
      - {place: side, kind: *fringe, spacing: 6, inset: [1, 6], gaps: 15%}
      - {place: scatter, kind: *fringe, spacing: 22, gaps: 55%}

belts:
  - {to: 6, length: 200, parcels: edge}
  - {length: 110, depth: 85, parcels: {conifers: 9, mixed: 5, beeches: 4, clearing: 2}}
