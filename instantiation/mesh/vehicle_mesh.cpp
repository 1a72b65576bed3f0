#include "instantiation/mesh/vehicle_mesh.hpp"

#include "base/key.hpp"
#include "instantiation/mesh/coachwork.hpp"
#include "instantiation/mesh/two_wheeler_mesh.hpp"

namespace roadloom {
namespace {

constexpr Paint tarpaulin{{214, 216, 212}};

/// The body's outline from the side.
struct Styling {
    double sill = 0; ///< m of z, like the next two
    double lamps = 0;
    double belt = 0;
    Range cabin;       ///< m of x at the belt
    Range roof;        ///< and at the top
    double wheel = 0;  ///< m, the radius
    double glazed = 0; ///< m of x behind which the cabin's sides have no windows
};

Styling styling_of(VehicleKind kind) {
    switch (kind) {
    case VehicleKind::hatchback:
        return {0.2, 0.7, 0.93, {-1.95, 1.1}, {-1.5, 0.25}, 0.31, -1.5};
    case VehicleKind::saloon:
        return {0.2, 0.68, 0.92, {-1.65, 1.05}, {-0.95, 0.25}, 0.32, -1.2};
    case VehicleKind::estate:
        return {0.26, 0.8, 1.03, {-2.27, 1.15}, {-2, 0.4}, 0.35, -2};
    case VehicleKind::van:
        return {0.28, 0.85, 1.25, {-2.66, 2}, {-2.62, 1.2}, 0.35, 0.4};
    case VehicleKind::bus:
        return {0.46, 0.85, 1.4, {-4.97, 4.97}, {-4.8, 4.8}, 0.48, -4.7};
    default:
        break;
    }
    return {0.45, 0.85, 1.9, {2.9, 4.96}, {2.9, 4.75}, 0.5, 3.6};
}

void add_cabin_windows(Mesh& mesh, const BodyDeck& belt, const BodyDeck& roof, double glazed, bool has_rear_window) {
    constexpr double proud = 0.012; // m
    constexpr double pillar = 0.09; // m
    const auto lifted = [](BodyDeck deck) {
        return BodyDeck{deck.z + proud, deck.back - proud, deck.front + proud, deck.half + proud};
    };
    const BodyDeck low = lifted(belt.towards(roof, 0.06));
    const BodyDeck high = lifted(belt.towards(roof, std::min(0.93, 0.8 / (roof.z - belt.z))));
    for (const double side : {-1.0, 1.0}) {
        if (side > 0 || has_rear_window) {
            const auto at = [&](const BodyDeck& deck, double y) {
                return Vec3{side > 0 ? deck.front : deck.back, side * y * (deck.half - pillar), deck.z};
            };
            add_face(mesh, {at(low, -1), at(low, 1), at(high, 1), at(high, -1)}, vehicle_paint::glass);
        }
        const double post = has_rear_window ? (low.front + std::max(glazed, low.back)) / 2 - 0.25 : glazed;
        for (const Range x : {Range{glazed, post - pillar / 2}, Range{post + pillar / 2, low.front}}) {
            const auto at = [&](const BodyDeck& deck, bool is_right) {
                return Vec3{
                    std::clamp(is_right == (side < 0) ? x.high : x.low, deck.back + pillar, deck.front - pillar),
                    side * deck.half, deck.z};
            };
            if (x.size() > 0)
                add_face(mesh, {at(low, false), at(low, true), at(high, true), at(high, false)}, vehicle_paint::glass);
        }
    }
}

void add_vehicle_lamps(Mesh& mesh, VehicleKind kind) {
    for (const double side : {-1.0, 1.0})
        for (const auto& [left, paint] : {std::pair(head_lamp_place(kind), vehicle_paint::head_lamp),
                                          {tail_lamp_place(kind), vehicle_paint::tail_lamp}}) {
            add_body_panel(mesh, {left.x, side * left.y, left.z}, {0.34, 0.15}, paint);
            add_body_panel(mesh, {left.x, side * (left.y + 0.25), left.z}, {0.16, 0.15},
                           side > 0 ? vehicle_paint::left_indicator : vehicle_paint::right_indicator);
        }
}

/// A car, a van or a truck.
Mesh coachwork_mesh(VehicleKind kind, bool is_coarse, Paint body) {
    const VehicleBuild build = build_of(kind);
    const Styling style = styling_of(kind);
    const bool is_truck = kind == VehicleKind::truck;
    const double x = build.length / 2 - 0.015;
    const double y = build.width / 2 - 0.02;
    const double back = is_truck ? style.cabin.low : -x;
    const BodyDeck sill{style.sill, back + 0.06, x - 0.08, y - 0.04};
    const BodyDeck bumper{style.sill + 0.2, back, x, y};
    const BodyDeck waist{style.lamps, back, x, y};
    const BodyDeck belt{style.belt, back + 0.02, is_truck ? x : style.cabin.high + 0.1, y - 0.04};
    const BodyDeck cabin{style.belt, style.cabin.low, style.cabin.high, y - 0.05};
    const BodyDeck roof{is_truck ? 3.1 : build.height, style.roof.low, style.roof.high,
                        y - (kind >= VehicleKind::van ? 0.12 : 0.25)};

    Mesh mesh;
    add_vehicle_lamps(mesh, kind);
    if (is_truck) {
        add_body_walls(mesh, {1.1, -x, back - 0.15, y}, {build.height, -x, back - 0.15, y}, tarpaulin, true);
        add_body_walls(mesh, {is_coarse ? 0 : 0.55, -x, back, y - 0.05}, {1.1, -x, back, y - 0.05}, tyre_rubber, false);
    }
    if (is_coarse) {
        add_body_walls(mesh, {0.1, back, x, y}, {belt.z, back, x, y}, body, true);
        add_body_walls(mesh, cabin, roof, kind >= VehicleKind::van ? body : vehicle_paint::glass, false);
        add_body_walls(mesh, roof, roof, body, true);
        return mesh;
    }
    add_body_walls(mesh, {0.02, -x + 0.1, x - 0.1, y - 0.08}, {0.02, -x + 0.1, x - 0.1, y - 0.08}, underside, true);
    add_body_walls(mesh, sill, bumper, tyre_rubber, false);
    add_body_walls(mesh, bumper, waist, body, false);
    add_body_walls(mesh, waist, belt, body, true);
    add_body_walls(mesh, cabin, roof, body, true);
    add_cabin_windows(mesh, cabin, roof, style.glazed, kind < VehicleKind::van);
    add_body_panel(mesh, {x + 0.01, 0, style.lamps - 0.09}, {2 * y - 1.2, 0.14}, tyre_rubber);
    for (const double end : {-1.0, 1.0})
        add_body_panel(mesh, {end * (x + 0.012), 0, is_truck ? 0.66 : bumper.z + 0.06}, {0.52, 0.11}, number_plate);
    for (const double side : {-1.0, 1.0})
        for (const double axle : is_truck ? std::vector{-3.2, -2.0, 3.6} : std::vector{-0.6 * x, 0.62 * x})
            add_road_wheel(mesh, {axle, side * (y + 0.01), style.wheel}, style.wheel);
    return mesh;
}

void add_bus_side(Mesh& mesh, double y) {
    constexpr Range glazed{1.4, 2.55}; // m of z
    constexpr double pitch = 1.34;     // m from one window to the next
    for (int window = 0; window < 7; ++window) {
        const double back = -4.7 + window * pitch;
        const bool is_door = window == 3 || window == 6; // on both sides, for either rule of the road
        if (!is_door)
            add_side_panel(mesh, {back, back + pitch - 0.1}, y, glazed, vehicle_paint::glass);
        for (const double leaf : is_door ? std::vector{back, back + 0.64} : std::vector<double>())
            add_side_panel(mesh, {leaf, leaf + 0.6}, y, {0.5, glazed.high}, vehicle_paint::glass);
    }
    for (const double axle : {-2.5, 2.6})
        add_road_wheel(mesh, {axle, 1.008 * y, 0.48}, 0.48);
}

Mesh bus_mesh(Paint body) {
    constexpr VehicleBuild build = build_of(VehicleKind::bus);
    constexpr double x = build.length / 2 - 0.03;
    constexpr double y = build.width / 2 - 0.04;
    constexpr double proud = 0.012; // m
    const auto deck = [](double z, double inset) { return BodyDeck{z, inset - x, x - inset, y - inset}; };
    Mesh mesh;
    add_vehicle_lamps(mesh, VehicleKind::bus);
    add_body_walls(mesh, deck(0.02, 0.1), deck(0.02, 0.1), underside, true);
    add_body_walls(mesh, deck(0.28, 0.03), deck(0.46, 0), tyre_rubber, false);
    add_body_walls(mesh, deck(0.46, 0), deck(2.8, 0), body, false);
    add_body_walls(mesh, deck(2.8, 0), deck(2.92, 0.14), body, true);
    add_body_walls(mesh, {2.92, -2.5, 0.5, 0.85}, {build.height, -2.4, 0.3, 0.75}, tarpaulin, true); // air conditioning
    add_body_panel(mesh, {x + proud, 0, 1.76}, {2 * y - 0.16, 1.3}, vehicle_paint::glass);
    add_body_panel(mesh, {x + proud, 0, 2.6}, {1.7, 0.26}, vehicle_paint::glass); // the destination
    add_body_panel(mesh, {-x - proud, 0, 2.15}, {2 * y - 0.4, 0.8}, vehicle_paint::glass);
    for (const double end : {-1.0, 1.0}) {
        add_body_panel(mesh, {end * (x + proud), 0, 0.6}, {0.52, 0.11}, number_plate);
        add_bus_side(mesh, end * (y + proud));
    }
    return mesh;
}

Mesh box_object_mesh(Paint body) {
    constexpr VehicleBuild build = build_of(VehicleKind::object);
    Mesh mesh;
    add_box(mesh, {}, {-build.length / 2, -build.width / 2, 0}, {build.length / 2, build.width / 2, build.height},
            body);
    return mesh;
}

const TwoWheelerPlaces& two_wheeler_places(VehicleKind kind) {
    return kind == VehicleKind::motorcycle ? motorcycle_places : bicycle_places;
}

} // namespace

bool has_cabin(VehicleKind kind) {
    return kind <= VehicleKind::bus;
}

Vec3 head_lamp_place(VehicleKind kind) {
    if (!has_cabin(kind))
        return two_wheeler_places(kind).head_lamp;
    return {build_of(kind).length / 2, build_of(kind).width / 2 - 0.39, styling_of(kind).lamps - 0.08};
}

Vec3 tail_lamp_place(VehicleKind kind) {
    if (!has_cabin(kind))
        return two_wheeler_places(kind).tail_lamp;
    return {-build_of(kind).length / 2, build_of(kind).width / 2 - 0.39, styling_of(kind).lamps + 0.06};
}

Vec3 seat_place(VehicleKind kind) {
    if (!has_cabin(kind))
        return two_wheeler_places(kind).eyes;
    const Styling style = styling_of(kind);
    return {style.roof.high - 0.4, 0.22 * build_of(kind).width, style.belt + (kind >= VehicleKind::van ? 0.5 : 0.3)};
}

Vec3 roof_place(VehicleKind kind) {
    if (!has_cabin(kind))
        return kind == VehicleKind::object ? Vec3{0, 0, build_of(kind).height}
                                           : tail_lamp_place(kind) + Vec3{0.1, 0, 0.04};
    const double top = kind == VehicleKind::truck ? 3.1 : kind == VehicleKind::bus ? 2.92 : build_of(kind).height;
    return {styling_of(kind).roof.high - 0.4, 0, top};
}

Range door_span(VehicleKind kind) {
    constexpr double length = 1.1; // m
    const double hinge = styling_of(kind).cabin.high - 0.15;
    return {hinge - length, hinge};
}

DoorHeights door_heights(VehicleKind kind) {
    const Styling style = styling_of(kind);
    return {style.sill + 0.06, style.belt, std::min(style.belt + 0.75, build_of(kind).height - 0.05)};
}

Colour vehicle_colour(std::uint32_t id) {
    constexpr std::array<Colour, 14> colours{{{232, 233, 232},
                                              {232, 233, 232},
                                              {176, 180, 186},
                                              {176, 180, 186},
                                              {104, 108, 114},
                                              {104, 108, 114},
                                              {40, 42, 46},
                                              {40, 42, 46},
                                              {34, 66, 132},
                                              {70, 120, 176},
                                              {150, 34, 36},
                                              {44, 88, 62},
                                              {196, 176, 136},
                                              {222, 164, 40}}};
    return colours.at(Key(id).below(colours.size()));
}

Mesh vehicle_mesh(VehicleKind kind, bool is_coarse, Paint body) {
    switch (kind) {
    case VehicleKind::bus:
        return bus_mesh(body);
    case VehicleKind::motorcycle:
        return motorcycle_mesh(body);
    case VehicleKind::bicycle:
        return bicycle_mesh({}, body);
    case VehicleKind::object:
        return box_object_mesh(body);
    default:
        return coachwork_mesh(kind, is_coarse, body);
    }
}

} // namespace roadloom
