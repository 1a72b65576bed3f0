# Fields and meadows between hedges, with farms by the road. docs/landscape.md explains the keys.
wobble: 10
wobble_length: 500

kinds:
  oak: {shape: broadleaf, width: [8, 13], height: [11, 19], colour: [3f6130, 486a32, 39592d]}
  lime: {shape: broadleaf, width: [6, 8], height: [11, 15], colour: [557a36, 4e7334]}
  poplar: {shape: broadleaf, width: [4, 5], height: [18, 25], colour: [52763a, 5a7d3c]}
  apple: {shape: broadleaf, width: [4, 6], height: [4.5, 6.5], colour: [5b8039, 64873d]}
  bush: {shape: bush, width: [2.5, 5], height: [2, 4], colour: [4a6c33, 567636, 42632f]}
  hedge: {shape: hedge, length: 16, width: [2, 3], height: [2, 3.4], steepest: 25%, colour: [3f5f2d, 466631, 4b6a30]}
  farmhouse:
    shape: house
    length: [13, 17]
    width: [9, 10.5]
    height: [8, 9.5]
    colour: [ece5d3, e4d5b0, d9cbb8]
    trim_colour: [9c4a32, 874030, 6f4436]
  barn:
    shape: barn
    length: [18, 26]
    width: [10, 13]
    height: [7, 9]
    colour: [74543a, 7f3d2e, 8d8474]
    trim_colour: [5c5a58, 7a4434, 6b6f70]

parcels:
  verge: {surface: grass, colour: 688642}
  avenue:
    surface: grass
    colour: 688642
    objects:
      - {place: front, kind: lime, spacing: 18, inset: 5, gaps: 8%}
  grain:
    surface: field
    crop: grain
    colour: [c9b263, d2bd75, bba756, a9ad5c]
    objects: &field_borders
      - {place: side, kind: hedge, spacing: 12, inset: 1.5, chance: 80%, gaps: 5%}
      - {place: back, kind: hedge, spacing: 12, inset: 1.5, chance: 60%, gaps: 5%}
      - {place: back, kind: {oak: 2, bush: 3}, spacing: 22, inset: [8, 11], chance: 25%, gaps: 40%}
  maize: {surface: field, crop: maize, colour: [55803a, 5f8a3c, 4c7638], objects: *field_borders}
  rapeseed: {surface: field, crop: rapeseed, colour: [d8cb45, cbc446], objects: *field_borders}
  ploughed: {surface: field, crop: ploughed, colour: [7d6247, 8a6e50, 705841], objects: *field_borders}
  meadow:
    surface: grass
    crop: hay
    colour: [76984a, 6c9046, 82a052]
    objects:
      - {place: back, kind: hedge, spacing: 12, inset: 1.5, chance: 50%, gaps: 5%}
      - {place: side, kind: poplar, spacing: 9, inset: 3, chance: 35%, gaps: 5%}
      - {place: scatter, kind: {oak: 1, bush: 1}, spacing: 45, inset: 6, gaps: 55%}
  orchard:
    surface: grass
    colour: 729448
    objects:
      - {place: rows, kind: apple, spacing: 14, row_spacing: 15, inset: 8, gaps: 15%}
  copse:
    surface: forest
    colour: 40552f
    objects:
      - {place: scatter, kind: {oak: 4, lime: 1}, spacing: 14, inset: 3}
  farm:
    surface: grass
    colour: [7b9450, 74904c]
    objects:
      - {place: single, kind: farmhouse, inset: [14, 18], along: [30%, 35%]}
      - {place: single, kind: barn, inset: [24, 30], along: [58%, 62%], heading: 90 deg}
      - {place: single, kind: barn, inset: [44, 50], along: [30%, 38%], chance: 65%}
      - {place: single, kind: oak, inset: [8, 12], along: [10%, 16%]}
      - {place: side, kind: hedge, spacing: 12, inset: 1.5}
      - {place: back, kind: {oak: 1, apple: 2}, spacing: 14, inset: [6, 25], gaps: 15%}

belts:
  - {to: 7, length: 350, parcels: {verge: 3, avenue: 1}}
  - to: 120
    length: 110
    depth: 110
    parcels: {grain: 6, maize: 3, rapeseed: 1, ploughed: 2, meadow: 4, orchard: 1, farm: 2}
  - length: 170
    depth: 140
    parcels: {grain: 7, maize: 3, rapeseed: 2, ploughed: 3, meadow: 4, copse: 1}
