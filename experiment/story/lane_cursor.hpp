// A place on a road that keeps to its lane as it is moved along.
#pragma once

#include "instantiation/lanes/road_graph.hpp"

namespace roadloom {

/// All that is across counts in m to the left as it faces.
struct LaneCursor {
    RoadLeg leg;       ///< as it faces
    double s = 0;      ///< m
    int lane = 0;      ///< 0 where it keeps to the reference line
    double offset = 0; ///< from the lane's middle, where it is meant to be
    double shift = 0;  ///< from there, while an action takes it there
    double slack = 0;  ///< likewise, where its lane has jumped or ended

    double aside() const { return offset + shift + slack; }
    LaneCursor turned() const { return {leg.reversed(), s, lane, -offset, -shift, -slack}; }
};

/// The t of a lane's middle. 0 where there is no such lane.
double lane_middle(const Road& road, double s, int lane);
/// 0 off the lanes.
int lane_id_at(const Road& road, double s, double t);
/// The id that lies `count` lanes towards greater t, whether or not the road has it. A course's edge strips do not
/// count.
int lane_beside(const Road& road, double s, int lane, int count);
/// As lane_middle(), but it goes on beyond the road's edge in lanes of a usual width.
double imagined_middle(const Road& road, double s, int lane);

double t_of(const Road& road, const LaneCursor& cursor);
RoadPosition position_of(const RoadGraph& roads, const LaneCursor& cursor);
/// rad in the world, along the reference line as it faces.
double road_heading(const RoadGraph& roads, const LaneCursor& cursor);
/// m to its left that its lane's middle moves per m ahead.
double lane_drift(const Road& road, const LaneCursor& cursor);

/// Makes it keep to another lane, and leaves it where it is, by its offset alone.
void keep_to_lane(const Road& road, LaneCursor& cursor, int lane);

/// In the lane that it lies in, facing along the road as near to a heading in the world as can be.
LaneCursor cursor_at(const RoadGraph& roads, const RoadPosition& place, double heading);
/// Of the roads that overlap at a place in a junction, that which suits a heading best.
RoadPosition aligned_position(const RoadGraph& roads, const RoadPosition& place, double heading);

/// To another s of its road, from lane section to lane section.
void slide(const Road& road, LaneCursor& cursor, double s);

/// A cursor on the next road.
struct LegEntry {
    LaneCursor cursor;
    double miss = 0; ///< m by which its lane fails to go on there
};

/// `cursor` is at the end of its road.
LegEntry enter_leg(const RoadGraph& roads, const LaneCursor& cursor, RoadLeg next);

} // namespace roadloom
