# The interchange of kind cloverleaf. The crossing road, from LEFT_1 to RIGHT_1, passes over the main road.
# Each of the four arms has, from the middle outward: the ramps of the loops, a link, and the ramps of the direct turns.
# A ramp is named by the two ports between which it is the way.
parameters: {main_road: $cross_section, crossing_road: $cross_section}

ports:
  BOTTOM_1: bottom_outer.BOTTOM_1
  LEFT_1: left_outer.BOTTOM_1
  TOP_1: top_outer.BOTTOM_1
  RIGHT_1: right_outer.BOTTOM_1

places:
  under.BEGIN: {at: [0, -50], heading: 90 deg}
  bridge.BEGIN: {at: [-50, 0], height: 7}

areas:
  # These are short, as their length sets the size of the loops.
  bottom_inner: &main_inner {template: ramps, size: [66, 170], cross_section: $main_road}
  top_inner: *main_inner
  left_inner: &crossing_inner {template: ramps, size: [66, 170], cross_section: $crossing_road}
  right_inner: *crossing_inner
  bottom_outer: &main_outer {template: ramps, cross_section: $main_road}
  top_outer: *main_outer
  left_outer: &crossing_outer {template: ramps, cross_section: $crossing_road}
  right_outer: *crossing_outer

courses:
  under: {path: [{straight: 100}], cross_section: $main_road}
  bridge: {path: [{straight: 100}], cross_section: $crossing_road}
  bottom_link: &main_link {path: [{straight: 500}], cross_section: $main_road}
  top_link: *main_link
  left_link: &crossing_link {path: [{straight: 500}], elevation: [[0, 0], [500, -7]], cross_section: $crossing_road}
  right_link: *crossing_link
  bottom_to_$drive_on: &direct
    path: auto
    cross_section: ramp
    speed_limit: $(min(speed_limit, 70 km/h)) m/s
    design_speed: 70 km/h
    bank: auto
  $(drive_on)_to_top: *direct
  top_to_$offside: *direct
  $(offside)_to_bottom: *direct
  bottom_to_$offside: &loop
    path: auto
    cross_section: ramp
    speed_limit: $(min(speed_limit, 40 km/h)) m/s
    design_speed: 40 km/h
    bank: auto
  $(offside)_to_top: *loop
  top_to_$drive_on: *loop
  $(drive_on)_to_bottom: *loop

connections:
  under.BEGIN: bottom_inner.BOTTOM_1
  under.END: top_inner.BOTTOM_1
  bridge.BEGIN: left_inner.BOTTOM_1
  bridge.END: right_inner.BOTTOM_1
  bottom_inner.TOP_1: bottom_link.BEGIN
  bottom_link.END: bottom_outer.TOP_1
  top_inner.TOP_1: top_link.BEGIN
  top_link.END: top_outer.TOP_1
  left_inner.TOP_1: left_link.BEGIN
  left_link.END: left_outer.TOP_1
  right_inner.TOP_1: right_link.BEGIN
  right_link.END: right_outer.TOP_1
  bottom_outer.TOP_2: bottom_to_$drive_on.BEGIN
  bottom_to_$drive_on.END: $(drive_on)_outer.TOP_3
  $(drive_on)_outer.TOP_2: $(drive_on)_to_top.BEGIN
  $(drive_on)_to_top.END: top_outer.TOP_3
  top_outer.TOP_2: top_to_$offside.BEGIN
  top_to_$offside.END: $(offside)_outer.TOP_3
  $(offside)_outer.TOP_2: $(offside)_to_bottom.BEGIN
  $(offside)_to_bottom.END: bottom_outer.TOP_3
  top_inner.TOP_2: bottom_to_$offside.BEGIN
  bottom_to_$offside.END: $(drive_on)_inner.TOP_3
  $(drive_on)_inner.TOP_2: $(offside)_to_top.BEGIN
  $(offside)_to_top.END: bottom_inner.TOP_3
  bottom_inner.TOP_2: top_to_$drive_on.BEGIN
  top_to_$drive_on.END: $(offside)_inner.TOP_3
  $(offside)_inner.TOP_2: $(drive_on)_to_bottom.BEGIN
  $(drive_on)_to_bottom.END: top_inner.TOP_3
