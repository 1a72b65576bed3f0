#include "instantiation/ground/chord.hpp"

#include "instantiation/ranges.hpp"

#include <limits>

namespace roadloom {
namespace {

constexpr double room_growth = 1.5; // m of room gained for each m along the road from a bend

/// The room beside a range of a course, from the bends in and around it. It is a function of s alone,
/// so stretches agree where they meet.
class Room {
public:
    Room(const Piece& piece, Range s) : ample_(2 * piece.reach) {
        const Road& road = piece.road;
        const Range around = s.widened(ample_ / room_growth + 2 * longest_chord).within(piece.extent());
        const Range edges = road.edges(s.low);
        for (auto i = static_cast<std::int64_t>(around.low / longest_chord);
             static_cast<double>(i) * longest_chord < around.high; ++i) {
            const Range part{static_cast<double>(i) * longest_chord, static_cast<double>(i + 1) * longest_chord};
            const Range curvature = road.line->curvature_over(part.within(piece.extent()));
            add(Side::left, part, curvature.high, edges.high);
            add(Side::right, part, -curvature.low, -edges.low);
        }
    }

    Sides<double> at(double s) const { return {at(Side::left, s), at(Side::right, s)}; }

private:
    struct Limit {
        Range s;
        double room = 0;
    };

    void add(Side side, Range s, double curvature, double edge) {
        if (curvature * (ample_ + edge) > 1)
            limits_[side].push_back({s.widened(longest_chord), std::max(0.01, 1 / curvature - edge)});
    }

    double at(Side side, double s) const {
        double room = ample_;
        for (const Limit& limit : limits_[side])
            room = std::min(room, limit.room + room_growth * std::abs(s - limit.s.clamp(s)));
        return room;
    }

    double ample_;
    Sides<std::vector<Limit>> limits_;
};

/// Makes a course's end agree with the course that is joined there.
void meet_neighbour(const World& world, const LaidPiece& laid, std::size_t port, ChordEnd& end) {
    if (!laid.joins[port])
        return;
    const PiecePort other = *laid.joins[port];
    const LaidPiece& neighbour = *world.find(other.piece);
    const double s = neighbour.piece->port_s(other.port);
    if (neighbour.piece->area() || !meets(neighbour.grounded(), {s, s}))
        return;

    const Sides<double> room = Room(*neighbour.piece, {s, s}).at(s);
    end.room_beyond = port != other.port ? room : Sides<double>{room.right, room.left};

    // Both take the line between them from the older port, to the last bit.
    const bool older = std::pair(laid.piece->id, port) < std::pair(other.piece, other.port);
    const PortPose& pose = older ? laid.piece->ports[port] : neighbour.piece->ports[other.port];
    const bool along = older == (port == end_port);
    end.position = pose.position.plan();
    end.tangent = along ? direction(pose.heading) : -direction(pose.heading);
    end.threshold = along ? 0 : std::numeric_limits<double>::min();
}

Chord make_chord(const Piece& piece, std::size_t road, Chord::Role role, const Station& from, const Station& to) {
    Chord chord{.origin = from.position, .role = role, .piece = &piece, .road = road, .from = {from}, .to = {to}};
    chord.length = distance(from.position, to.position);
    chord.axis = chord.length > 1e-6 ? (to.position - from.position) / chord.length : from.tangent;
    if (role == Chord::Role::inlay) {
        chord.across = {std::min(from.edges.low, to.edges.low), std::max(from.edges.high, to.edges.high)};
        return chord;
    }
    chord.across = from.edges.widened(-std::min(1.1 * chord_tolerance, from.edges.size() / 4));
    for (const Side side : {Side::left, Side::right})
        chord.reach = std::max(chord.reach, reach_of_width(piece.relief[side].section(from.s).width));
    return chord;
}

/// The chords of `whole`, cut down to `s`. So a closure or a bridge changes no chord but the one that it falls in.
void add_chords(const Piece& piece, std::size_t road, Chord::Role role, Range whole, Range s,
                std::vector<Chord>& chords) {
    if (s.size() <= 0)
        return;
    const std::vector<Station> cuts = stations(piece, road, whole);
    const auto within = [&](const Station& cut) {
        return s.contains(cut.s) ? cut : station_at(piece, piece.roads()[road], s.clamp(cut.s));
    };
    for (std::size_t i = 1; i < cuts.size(); ++i)
        if (cuts[i].s > s.low && cuts[i - 1].s < s.high)
            chords.push_back(make_chord(piece, road, role, within(cuts[i - 1]), within(cuts[i])));
}

void add_grounded(const World& world, const LaidPiece& laid, Range run, Range stretch, std::vector<Chord>& chords) {
    const Range s = run.within(stretch);
    if (s.size() <= 0)
        return;
    const std::size_t first = chords.size();
    add_chords(*laid.piece, 0, Chord::Role::grounded, stretch, s, chords);
    const Room room(*laid.piece, s);
    for (Chord& chord : std::span(chords).subspan(first)) {
        chord.from.room = room.at(chord.from.s);
        chord.to.room = room.at(chord.to.s);
    }
    chords[first].from.last = s.low == run.low;
    chords.back().to.last = s.high == run.high;
    if (s.low == 0)
        meet_neighbour(world, laid, begin_port, chords[first].from);
    if (s.high == laid.piece->road.length())
        meet_neighbour(world, laid, end_port, chords.back().to);
}

} // namespace

RoadFoot foot_on(const Chord& chord, Vec2 point) {
    const ReferenceLine& line = *chord.piece->roads()[chord.road].line;
    const Vec2 local = chord.piece->placement.to_local(point);
    const double before = chord.from.ahead(point);
    const double span = before - chord.to.ahead(point);
    const Range range{chord.from.s, chord.to.s};
    double s = range.clamp(range.low + (span > 0 ? before / span * range.size() : 0));

    // Newton's method. The last step is too small to be worth another look at the curve.
    for (int iteration = 0;; ++iteration) {
        const LinePoint on_line = line.at(s);
        const double t = cross(on_line.tangent, local - on_line.position);
        const double squeeze = std::max(0.02, 1 - on_line.curvature * t);
        const double step = range.clamp(s + dot(on_line.tangent, local - on_line.position) / squeeze) - s;
        s += step;
        if (std::abs(step) < 0.005 || iteration == 8) {
            const Vec2 tangent = chord.piece->placement.turn(on_line.tangent);
            return {{s, tangent / squeeze}, {t, left_of(tangent)}};
        }
    }
}

Sloped road_height(const Piece& piece, std::size_t road, Sloped s, Sloped t) {
    const ProfileSample elevation = piece.roads()[road].elevation.at(s.value);
    const ProfileSample bank = piece.roads()[road].cross_slope.at(s.value);
    return chain(elevation.value, elevation.slope, s) + chain(bank.value, bank.slope, s) * t +
           piece.placement.origin().z;
}

std::vector<Chord> make_chords(const World& world, const LaidPiece& laid, std::size_t stretch) {
    const Piece& piece = *laid.piece;
    std::vector<Chord> chords;
    if (piece.area()) {
        for (std::size_t road = 0; road < piece.roads().size(); ++road) {
            const Range all{0, piece.roads()[road].length()};
            add_chords(piece, road, Chord::Role::inlay, all, all, chords);
        }
        return chords;
    }
    const Range s = stretch_range(piece.road, stretch);
    for (const Range run : laid.grounded())
        add_grounded(world, laid, run, s, chords);
    for (const Range bridge : laid.bridges)
        for (const Range standing : laid.standing)
            add_chords(piece, 0, Chord::Role::bridge, s, bridge.within(standing).within(s), chords);
    return chords;
}

} // namespace roadloom
