# A village street: houses on plots that face the road, with gardens, orchards and fields behind.
# docs/landscape.md explains the keys.
kinds:
  house:
    shape: house
    length: [9.5, 13]
    width: [8, 9.5]
    height: [7, 9.5]
    colour: [f0ebdd, e8d9b0, e2c6ae, d5dad8, c9d3bd, b9775c]
    trim_colour: [a04c33, 8a4230, 55524f, 6d4638]
  garage: {shape: barn, length: [5.5, 6.5], width: [3.2, 3.8], height: [2.8, 3.3], colour: [dcd6c8, c8c2b4], trim_colour: 5a5754}
  shed: {shape: barn, length: [3, 4.5], width: [2.4, 3], height: [2.3, 2.8], colour: [74543a, 5d6b4c], trim_colour: 4e4b48}
  barn: {shape: barn, length: [14, 18], width: [8, 10], height: [6.5, 8], colour: [74543a, 7f3d2e], trim_colour: [5c5a58, 7a4434]}
  garden_hedge: {shape: hedge, length: 9, width: [0.9, 1.1], height: [1.2, 1.5], steepest: 20%, colour: [3c6230, 446a33]}
  hedge: {shape: hedge, length: 16, width: [2, 3], height: [2, 3.4], steepest: 25%, colour: [3f5f2d, 466631, 4b6a30]}
  apple: {shape: broadleaf, width: [4, 6], height: [4.5, 6.5], colour: [5b8039, 64873d]}
  lime: {shape: broadleaf, width: [7, 10], height: [12, 17], colour: [557a36, 4e7334]}
  fir: {shape: conifer, width: [3, 5], height: [7, 13], colour: [2b4b2f, 31553a]}
  bush: {shape: bush, width: [1.5, 3], height: [1.2, 2.5], colour: [4a6c33, 567636, 6b5a48]}

parcels:
  plot:
    surface: grass
    colour: &lawns [6c9646, 75a04c, 648e43, 7b9c50]
    objects:
      - {place: single, kind: house, inset: [10, 12], along: [38%, 42%]}
      - {place: single, kind: garage, inset: [9, 14], along: [85%, 88%], heading: 90 deg, chance: 70%}
      - &shed {place: single, kind: shed, inset: [27, 33], along: [20%, 80%], chance: 45%}
      - &front_hedge {place: front, kind: garden_hedge, spacing: 7, inset: 1.6, chance: 65%, gaps: 25%}
      - &side_hedge {place: side, kind: garden_hedge, spacing: 8, inset: 0.6, chance: 65%}
      - &back_hedge {place: back, kind: garden_hedge, spacing: 8, inset: 0.6, chance: 50%}
      - &garden {place: scatter, kind: {apple: 3, fir: 1, bush: 3}, spacing: 10, inset: 3, gaps: 30%}
  gable_plot:
    surface: grass
    colour: *lawns
    objects:
      - {place: single, kind: house, inset: [11, 13], along: [40%, 60%], heading: 90 deg}
      - *shed
      - *front_hedge
      - *side_hedge
      - *back_hedge
      - *garden
  green:
    surface: grass
    colour: 709448
    objects:
      - {place: scatter, kind: lime, spacing: 13, inset: 5}
  yard:
    surface: grass
    colour: [7b9450, 74904c]
    objects:
      - {place: single, kind: barn, inset: [12, 22], along: [35%, 65%]}
      - *garden
  vegetables: {surface: field, crop: ploughed, colour: [7d6247, 6f7a40, 5f8a3c], objects: [*shed]}
  orchard:
    surface: grass
    colour: [729448, 6c9046]
    objects:
      - {place: rows, kind: apple, spacing: 10, inset: 5, gaps: 15%}
  meadow:
    surface: grass
    colour: [76984a, 6c9046, 82a052]
    objects:
      - {place: scatter, kind: lime, spacing: 45, inset: 6, gaps: 55%}
  field:
    surface: field
    crop: grain
    colour: [c9b263, bba756, 7f9a48, a9ad5c]
    objects:
      - {place: side, kind: hedge, spacing: 12, inset: 1.5, chance: 70%, gaps: 5%}

belts:
  - {to: 38, length: 27, parcels: {plot: 9, gable_plot: 5, green: 1}}
  - {to: 85, length: 42, parcels: {orchard: 4, yard: 2, vegetables: 2, meadow: 2}}
  - {length: 130, depth: 130, parcels: {field: 3, meadow: 2}}
