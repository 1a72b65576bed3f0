#include "records/packing/piece_packing.hpp"

#include "base/assert.hpp"
#include "instantiation/pieces/shaping.hpp"
#include "records/packing/checked_numbers.hpp"
#include "scenario/model/clamps.hpp"
#include "scenario/model/limits.hpp"

namespace roadloom {
namespace {

constexpr std::array<std::pair<Side, const char*>, 2> side_names{{{Side::left, "left"}, {Side::right, "right"}}};

/// Packing and unpacking both use these lists. Studies rely on their order.
std::vector<double*> members_of(ReliefSection& section) {
    auto& [a1, f1, a2, f2, offset, smoothing] = section.curve;
    return {&a1, &f1, &a2, &f2, &offset, &smoothing, &section.width};
}

std::vector<double*> members_of(EndSlopes& slopes) {
    return {&slopes.gradient, &slopes.cross_slope};
}

std::vector<double*> members_of(Segment& segment) {
    auto& [position, tangent, heading, curvature] = segment.start;
    return {&segment.s.low, &segment.s.high,        &position.x,       &position.y, &tangent.x, &tangent.y, &heading,
            &curvature,     &segment.end_curvature, &segment.sharpness};
}

std::vector<double*> members_of(CubicPart& part) {
    auto& [a, b, c, d] = part.curve;
    std::vector fields{&a.x, &a.y, &b.x, &b.y, &c.x, &c.y, &d.x, &d.y};
    for (double& coefficient : part.parameter)
        fields.push_back(&coefficient);
    return fields;
}

Json numbers_of(auto value) {
    Json numbers = Json::array();
    for (const double* field : members_of(value))
        numbers.push_back(*field);
    return numbers;
}

template <typename T>
T from_numbers(const Json& numbers, double largest = 1e9) {
    T value;
    std::size_t index = 0;
    for (double* field : members_of(value))
        *field = checked_real(numbers.at(index++), {-largest, largest});
    return value;
}

Json packed_end(const CourseEnd& end) {
    Json fields = Json::object();
    if (end.slopes)
        fields["slopes"] = numbers_of(*end.slopes);
    for (const auto& [side, name] : side_names)
        if (end.relief[side])
            fields[name] = numbers_of(*end.relief[side]);
    return fields;
}

CourseEnd unpacked_end(const Json& fields) {
    CourseEnd end;
    if (fields.contains("slopes"))
        end.slopes = from_numbers<EndSlopes>(fields["slopes"]);
    for (const auto& [side, name] : side_names)
        if (fields.contains(name))
            end.relief[side] = from_numbers<ReliefSection>(fields[name]);
    return end;
}

Json packed_line(const ReferenceLine& line) {
    Json segments = Json::array();
    for (const Segment& segment : line.segments()) {
        segments.push_back(Json::array({static_cast<int>(segment.shape), numbers_of(segment)}));
        if (segment.cubic)
            segments.back().push_back(numbers_of(*segment.cubic));
    }
    return segments;
}

std::shared_ptr<const ReferenceLine> unpacked_line(const Json& list) {
    std::vector<Segment> segments;
    for (const Json& each : list) {
        const double reached = segments.empty() ? 0 : segments.back().s.high;
        Segment& segment = segments.emplace_back(from_numbers<Segment>(each.at(1)));
        if (std::abs(segment.s.low - reached) > 1e-6 || !limits::s.contains(segment.s.size()))
            throw std::out_of_range("a course's segments do not follow each other");
        segment.shape = static_cast<Segment::Shape>(std::clamp(checked_whole<int>(each.at(0)), 0, 3));
        if (segment.shape == Segment::Shape::cubic)
            segment.cubic = std::make_shared<const CubicPart>(from_numbers<CubicPart>(each.at(2), 1e100));
    }
    if (segments.empty())
        throw std::out_of_range("a course has no line");
    return std::make_shared<const ReferenceLine>(std::move(segments));
}

} // namespace

Json packed(const Piece& piece) {
    ROADLOOM_ASSERT(piece.readings.empty() || piece.readings.size() == piece.node().parameters.size());
    const Vec3 origin = piece.placement.origin();
    Json shape{{"node", piece.node().name},
               {"key", piece.key.bits()},
               {"place", {origin.x, origin.y, origin.z, piece.placement.heading()}}};
    if (const Course* course = piece.course()) { // by kind: the format holds what each piece of a course has of its own
        shape["ends"] = Json::array({packed_end(piece.ends[begin_port]), packed_end(piece.ends[end_port])});
        if (!course->line)
            shape["line"] = packed_line(*piece.road.line);
    }
    for (std::size_t index = 0; index < piece.readings.size(); ++index)
        shape["readings"].push_back(clamped_reading(piece.node().parameters[index].number, piece.readings[index]));
    return shape;
}

std::shared_ptr<const Piece> unpacked_piece(PieceId id, std::shared_ptr<const Network> network, const Json& shape) {
    const std::size_t node = network->node_named(shape.at("node").get<std::string>()).value();
    Piece piece{.id = id,
                .network = std::move(network),
                .node_index = node,
                .key = Key::from_bits(checked_whole(shape.at("key")))};
    piece.readings = shape.value("readings", std::vector<double>());
    if (!piece.readings.empty() && piece.readings.size() != piece.node().parameters.size())
        throw std::out_of_range("a piece's readings do not go with its node");
    if (const Course* course = piece.course()) { // by kind: as in packed()
        piece.ends = {unpacked_end(shape.at("ends").at(begin_port)), unpacked_end(shape.at("ends").at(end_port))};
        shape_course(piece, course->line ? course->line : unpacked_line(shape.at("line")));
    }
    const auto place = [&](std::size_t index) { return checked_real(shape.at("place").at(index)); };
    put_at(piece, Placement({place(0), place(1), place(2)}, place(3)));
    return std::make_shared<const Piece>(std::move(piece));
}

} // namespace roadloom
