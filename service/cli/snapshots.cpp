#include "service/cli/snapshots.hpp"

#include "base/ranges.hpp"
#include "instantiation/pieces/obstacles.hpp"
#include "instantiation/shown_lights.hpp"
#include "records/formats/decimals.hpp"
#include "records/formats/json.hpp"

#include <fmt/format.h>

namespace roadloom {
namespace {

constexpr double centre_spacing = 10;  // m of s
constexpr double ground_spacing = 100; // m

/// JSON text in the making. It puts in the commas.
class Line {
public:
    Line& key(std::string_view name) { return text(name).raw(":", false); }
    Line& open(std::string_view bracket) { return raw(bracket, true); }
    Line& close(std::string_view bracket) { return raw(bracket, false); }
    Line& null() { return raw("null", true); }
    Line& whole(std::uint64_t value) { return raw(fmt::format_int(value).c_str(), true); }

    Line& number(double value) {
        append_decimal(raw("", true).text_, value);
        return *this;
    }

    Line& point(Vec3 place) { return number(place.x).number(place.y).number(place.z); }

    Line& pose(Vec3 place, double heading) {
        return key("x").number(place.x).key("y").number(place.y).key("z").number(place.z).key("heading").number(
            heading);
    }

    Line& text(std::string_view value) {
        raw("\"", true);
        for (const char letter : value) {
            if (letter == '"' || letter == '\\' || static_cast<unsigned char>(letter) < ' ')
                text_ += fmt::format("\\u{:04x}", static_cast<int>(letter));
            else
                text_ += letter;
        }
        return raw("\"", false);
    }

    Line& field(const Field& shown) {
        const FieldValue value = shown.get();
        const auto* real = std::get_if<double>(&value);
        key(shown.name);
        return real != nullptr ? number(*real) : raw(to_text(json_value(shown)), true);
    }

    std::string take() { return std::move(text_); }

private:
    Line& raw(std::string_view part, bool starts_value) {
        if (starts_value && !text_.empty() && text_.back() != '[' && text_.back() != '{' && text_.back() != ':')
            text_ += ',';
        text_ += part;
        return *this;
    }

    std::string text_;
};

bool is_in_view(const Frame& frame, Vec2 point) {
    return distance(point, frame.driver.position.plan()) <= frame.visibility;
}

/// The multiples of `spacing` within a range, as their factors.
std::pair<std::int64_t, std::int64_t> multiples(Range range, double spacing) {
    return {static_cast<std::int64_t>(std::ceil(range.low / spacing)),
            static_cast<std::int64_t>(std::floor(range.high / spacing + 1e-10))};
}

void add_centre(Line& line, const Frame& frame, const LaidPiece& laid, std::span<const std::size_t> stretches) {
    const Piece& piece = *laid.piece;
    std::int64_t next = 0;
    for (const std::size_t stretch : stretches) {
        const auto [road, range] = piece.stretch(stretch);
        const auto [first, last] = multiples(range, centre_spacing);
        for (next = std::max(next, first); next <= last; ++next) {
            const double s = static_cast<double>(next) * centre_spacing;
            const Vec3 place = road_point(piece, road, s, 0).position;
            if (is_in_view(frame, place.plan()) && meets(laid.standing_on(road), {s - 1e-9, s}))
                line.open("[").number(s).point(place).close("]");
        }
    }
}

void add_ports(Line& line, const Frame& frame, const LaidPiece& laid, std::size_t road) {
    const Piece& piece = *laid.piece;
    for (std::size_t port = 0; port < piece.ports.size(); ++port) {
        const PortPose& pose = piece.ports[port];
        if (!laid.reaches(port) || piece.tip_of(port).road != road || !is_in_view(frame, pose.position.plan()))
            continue;
        line.open("{").key("port").text(piece.node().ports[port].name).pose(pose.position, pose.heading).key("to");
        if (const std::optional<PiecePort>& join = laid.joins[port])
            line.open("[")
                .whole(join->piece)
                .text(frame.world.find(join->piece)->piece->node().ports[join->port].name)
                .close("]");
        else
            line.null();
        line.close("}");
    }
}

void add_road_id(Line& line, const Piece& piece, std::size_t road) {
    if (!piece.road_id(road).empty())
        line.key("road").text(piece.road_id(road));
}

/// The stretches are all of one road. An area has none.
void add_road(Line& line, const Frame& frame, const LaidPiece& laid, std::span<const std::size_t> stretches) {
    const Piece& piece = *laid.piece;
    const std::size_t road = stretches.empty() ? 0 : piece.stretch(stretches.front()).road;
    line.open("{").key("piece").whole(piece.id).key("node").text(piece.node().name);
    line.key("kind").text(piece.node().kind_name());
    add_road_id(line, piece, road);
    line.key("centre").open("[");
    add_centre(line, frame, laid, stretches);
    line.close("]").key("ports").open("[");
    add_ports(line, frame, laid, road);
    line.close("]").key("barriers").open("[");
    for (const RoadEnd& end : road_ends(laid))
        if (end.road == road && is_in_view(frame, end.pose.position.plan()))
            line.open("[").point(end.pose.position).number(end.pose.heading).close("]");
    line.close("]").close("}");
}

void add_roads(Line& line, const Frame& frame) {
    const Vec2 eye = frame.driver.position.plan();
    for (const LaidPiece& laid : *frame.world.pieces) {
        const Piece& piece = *laid.piece;
        if (std::ranges::none_of(laid.standing, [&](Range s) { return comes_within(piece, s, eye, frame.visibility); }))
            continue;
        const std::vector<std::size_t> stretches = stretches_near(piece, eye, frame.visibility);
        if (stretches.empty())
            add_road(line, frame, laid, stretches);
        for (auto first = stretches.begin(); first != stretches.end();) {
            const auto last = std::find_if(first, stretches.end(), [&](std::size_t index) {
                return piece.stretch(index).road != piece.stretch(*first).road;
            });
            add_road(line, frame, laid, {first, last});
            first = last;
        }
    }
}

void add_ground(Line& line, const Frame& frame, Ground& ground) {
    ground.set_world(frame.world);
    const Vec3 eye = frame.driver.position;
    const auto [west, east] = multiples(Range{eye.x, eye.x}.widened(frame.visibility), ground_spacing);
    const auto [south, north] = multiples(Range{eye.y, eye.y}.widened(frame.visibility), ground_spacing);
    for (std::int64_t column = west; column <= east; ++column) {
        for (std::int64_t row = south; row <= north; ++row) {
            const Vec2 point = ground_spacing * Vec2{static_cast<double>(column), static_cast<double>(row)};
            if (is_in_view(frame, point))
                line.open("[").point(at_height(point, ground.at(point).z)).close("]");
        }
    }
}

void add_objects(Line& line, const Frame& frame, Scenery& scenery) {
    scenery.set_world(frame.world);
    for (const SceneryObject& object : scenery.objects_within(frame.driver.position.plan(), frame.visibility))
        line.open("[").text(object.id()).text(object.type()).point(object.position).number(object.radius).close("]");
}

void add_vehicles(Line& line, const Frame& frame) {
    VehicleState vehicle;
    const std::vector<std::string> keys = fields_of(vehicle)
                                              .shown()
                                              .without({"pitch", "roll", "height"})
                                              .starting_with("id x y z heading speed length width kind")
                                              .names();
    for (const VehicleState& each : frame.vehicles) {
        if (!is_in_view(frame, each.position.plan()))
            continue;
        vehicle = each;
        const Fields fields = fields_of(vehicle); // anew, for the computed ones
        line.open("{");
        for (const std::string& key : keys)
            line.field(*fields.find(key));
        line.close("}");
    }
}

void add_actors(Line& line, const Frame& frame) {
    for (const ActorView& actor : frame.actors) {
        line.open("{")
            .key("name")
            .text(actor.name)
            .pose(actor.position, actor.heading)
            .key("speed")
            .number(actor.speed);
        line.key("length").number(actor.size.length).key("width").number(actor.size.width).close("}");
    }
}

template <typename Record>
// NOLINTNEXTLINE(performance-unnecessary-value-param): most fields_of() take a record that they may change
void add_records(Line& line, std::vector<Record> records) {
    for (Record& each : records) {
        line.open("{");
        for (const Field& field : fields_of(each))
            line.field(field);
        line.close("}");
    }
}

SnapshotLayer layer_of(FigureKind kind) {
    if (is_person(kind))
        return SnapshotLayer::pedestrians;
    return flies(kind) ? SnapshotLayer::birds : SnapshotLayer::animals;
}

void add_figures(Line& line, const Frame& frame, SnapshotLayer layer) {
    for (const Figure& figure : frame.figures()) {
        if (layer_of(figure.kind) != layer || !is_in_view(frame, figure.position.plan()))
            continue;
        line.open("[").whole(figure.id);
        if (layer != SnapshotLayer::pedestrians)
            line.text(figure_names.at(static_cast<std::size_t>(figure.kind)));
        line.point(figure.position).close("]");
    }
}

} // namespace

std::string Snapshots::line(const Frame& frame) {
    const DriverState& driver = frame.driver;
    Line line;
    line.open("{").key("time").number(frame.time).key("visibility").number(frame.visibility);
    line.key("driver").open("{").pose(driver.position, driver.heading).key("speed").number(driver.speed);
    line.key("odometer").number(driver.odometer).key("piece").whole(frame.driver_road.piece);
    add_road_id(line, *frame.world.find(frame.driver_road.piece)->piece, frame.driver_road.road);
    line.key("s").number(frame.driver_road.s).key("t").number(frame.driver_road.t).close("}");
    for (const SnapshotLayer layer : layers_) {
        constexpr std::array names{"roads",   "ground", "objects",   "vehicles", "pedestrians",
                                   "animals", "birds",  "obstacles", "signals",  "actors"};
        line.key(names[static_cast<std::size_t>(layer)]).open("[");
        if (layer == SnapshotLayer::roads)
            add_roads(line, frame);
        else if (layer == SnapshotLayer::ground)
            add_ground(line, frame, ground_);
        else if (layer == SnapshotLayer::objects)
            add_objects(line, frame, scenery_);
        else if (layer == SnapshotLayer::vehicles)
            add_vehicles(line, frame);
        else if (layer == SnapshotLayer::obstacles)
            add_records(line, obstacles_within(frame.world, frame.driver.position.plan(), frame.visibility));
        else if (layer == SnapshotLayer::signals)
            add_records(line, lights_in_view(frame));
        else if (layer == SnapshotLayer::actors)
            add_actors(line, frame);
        else
            add_figures(line, frame, layer);
        line.close("]");
    }
    return line.close("}").take();
}

} // namespace roadloom
