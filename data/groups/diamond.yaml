# The interchange of kind diamond. The crossing road, from LEFT_1 to RIGHT_1, passes over the main road, and meets the
# ramps at a junction on each side of the bridge. The main road's traffic passes each junction from its BOTTOM to its TOP.
parameters: {main_road: $cross_section, crossing_road: $cross_section, control: signals}

ports:
  BOTTOM_1: bottom_ramps.BOTTOM_1
  LEFT_1: left_link.END
  TOP_1: top_ramps.BOTTOM_1
  RIGHT_1: right_link.END

places:
  under.BEGIN: {at: [0, -400], heading: 90 deg}
  bridge.BEGIN: {at: [-70, 0], height: 7}

areas:
  bottom_ramps: &ramps {template: ramps, cross_section: $main_road}
  top_ramps: *ramps
  left_junction: &junction
    template: crossroads
    cross_section: $crossing_road
    speed_limit: $(min(speed_limit, 50 km/h)) m/s
    ports: {BOTTOM_1: ramp, TOP_1: ramp}
    control: $control
  right_junction: *junction

courses:
  under: {path: [{straight: 800}], cross_section: $main_road}
  bridge:
    path: [{straight: 140}]
    cross_section: $crossing_road
    speed_limit: $(min(speed_limit, 70 km/h)) m/s
  left_link: &link
    path: [{straight: 400}]
    elevation: [[0, 0], [400, -7]]
    cross_section: $crossing_road
    speed_limit: $(min(speed_limit, 70 km/h)) m/s
  right_link: *link
  from_bottom: &ramp
    path: auto
    cross_section: ramp
    speed_limit: $(min(speed_limit, 60 km/h)) m/s
    design_speed: 60 km/h
  to_top: *ramp
  from_top: *ramp
  to_bottom: *ramp

connections:
  bottom_ramps.TOP_1: under.BEGIN
  under.END: top_ramps.TOP_1
  bridge.BEGIN: left_junction.$(offside)_1
  bridge.END: right_junction.$(offside)_1
  left_junction.$(drive_on)_1: left_link.BEGIN
  right_junction.$(drive_on)_1: right_link.BEGIN
  bottom_ramps.TOP_2: from_bottom.BEGIN
  from_bottom.END: $(drive_on)_junction.BOTTOM_1
  $(drive_on)_junction.TOP_1: to_top.BEGIN
  to_top.END: top_ramps.TOP_3
  top_ramps.TOP_2: from_top.BEGIN
  from_top.END: $(offside)_junction.BOTTOM_1
  $(offside)_junction.TOP_1: to_bottom.BEGIN
  to_bottom.END: bottom_ramps.TOP_3
