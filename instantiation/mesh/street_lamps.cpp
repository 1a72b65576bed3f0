// The lamps along a city's streets.
#include "instantiation/roadside/street_lamps.hpp"
#include "instantiation/mesh/furnishing.hpp"

namespace roadloom {
namespace {

void add_street_lamp(Mesh& mesh, const StreetLamp& lamp) {
    const Placement place(lamp.foot, lamp.heading);
    const double top = lamp.kind->height;
    const Range head{StreetLamp::arm - 0.45, StreetLamp::arm + 0.45};
    const Paint glass{lamp.kind->colour, Layer::base, Finish::lamp};
    add_revolved(mesh, place, {{-0.5, 0.1}, {top + 0.2, 0.05}}, 6, galvanised);
    add_box(mesh, place, {0, -0.04, top + 0.1}, {head.low, 0.04, top + 0.18}, galvanised);
    add_box(mesh, place, {head.low, -0.18, top + 0.08}, {head.high, 0.18, top + 0.22}, galvanised, {0.05, 0.05});
    add_box(mesh, place, {head.low, -0.17, top - 0.08}, {head.high, 0.17, top + 0.08}, glass);
    const auto under = [&](double x, double y) { return place.to_world(Vec3{x, y, top - 0.08}); };
    add_face(mesh, {under(head.low, -0.17), under(head.low, 0.17), under(head.high, 0.17), under(head.high, -0.17)},
             glass);
}

} // namespace

void add_street_lamps(RoadPart& part, const Furnishing& at) {
    if (at.shows_signs())
        for (const StreetLamp& lamp : street_lamps(at.laid, at.stretch))
            add_street_lamp(part.mesh, lamp);
}

} // namespace roadloom
