#include "instantiation/ground/chord.hpp"

#include "base/ranges.hpp"

#include <limits>

namespace roadloom {
namespace {

constexpr double room_growth = 1.5; // m of room gained for each m along the road from a bend

/// The room beside a range of a road, from the bends in and around it. It is a function of s alone,
/// so stretches agree where they meet.
class Room {
public:
    Room(const Piece& piece, std::size_t index, Range s) : ample_(2 * piece.reach) {
        const Road& road = piece.roads()[index];
        const Range all{0, road.length()};
        const Range around = s.widened(ample_ / room_growth + 2 * longest_chord).within(all);
        const Range edges = piece.lands[index].edges;
        for (auto i = static_cast<std::int64_t>(around.low / longest_chord);
             static_cast<double>(i) * longest_chord < around.high; ++i) {
            const Range part{static_cast<double>(i) * longest_chord, static_cast<double>(i + 1) * longest_chord};
            const Range curvature = road.line->curvature_over(part.within(all));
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
    if (!neighbour.piece->course() || !meets(with_land(neighbour), {s, s}))
        return;

    const Sides<double> room = Room(*neighbour.piece, 0, {s, s}).at(s);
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
    const Range hull = from.edges.including(to.edges.low).including(to.edges.high);
    if (role == Chord::Role::inlay) {
        chord.across = hull;
        chord.outer = hull.widened(1);
        return chord;
    }
    const Range common = from.edges.within(to.edges);
    chord.across = common.widened(-std::min(1.1 * chord_tolerance, common.size() / (common.size() > 0 ? 4 : 2)));
    const bool may_widen = piece.map() != nullptr || !piece.road.has_constant_lanes();
    chord.is_even = !may_widen && from.edges == to.edges;
    chord.outer = hull.widened(2 * chord_tolerance + (may_widen ? most_widening + 0.02 * std::abs(hull.middle()) : 0));
    const Land& land = piece.lands[road];
    chord.reach = reach_without_land;
    if (land.exists)
        chord.reach =
            reach_of_width(std::max(land.relief.left.section(from.s).width, land.relief.right.section(from.s).width));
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

/// The land runs on over tunnels and under bridges, where its chords are not paved.
void add_land(const LaidPiece& laid, Stretch stretch, Range s, std::vector<Chord>& chords) {
    const Piece& piece = *laid.piece;
    const std::vector<Earthwork> works = earthworks_on(piece, s);
    std::vector<double> cuts{s.low, s.high};
    for (const Earthwork& work : works)
        if (work.kind != Earthwork::Kind::bank)
            cuts.insert(cuts.end(), {s.clamp(work.s.low), s.clamp(work.s.high)});
    std::ranges::sort(cuts);
    const std::size_t first = chords.size();
    for (std::size_t i = 1; i < cuts.size(); ++i)
        add_chords(piece, stretch.road, Chord::Role::grounded, stretch.s, {cuts[i - 1], cuts[i]}, chords);
    for (Chord& chord : std::span(chords).subspan(first)) {
        for (const Earthwork& work : works) {
            if (work.s.within({chord.from.s, chord.to.s}).size() <= 0)
                continue;
            chord.is_paved = chord.is_paved && work.kind == Earthwork::Kind::bank;
            if (work.kind != Earthwork::Kind::hill)
                chord.earthworks.push_back(work);
            else
                chord.is_buried = true;
        }
        for (ChordEnd* end : {&chord.from, &chord.to})
            end->z += earthwork_height(chord.earthworks, Side::left, {end->s, {}}, {}).value;
    }
}

void add_tunnels(const World& world, const LaidPiece& laid, Stretch stretch, std::vector<Chord>& chords) {
    const Piece& piece = *laid.piece;
    const std::size_t first = chords.size();
    for (const Bore& bore : bores_on(world, laid, stretch.road, stretch.s)) {
        const std::size_t begin = chords.size();
        for (const Range standing : laid.standing_on(stretch.road))
            add_chords(piece, stretch.road, Chord::Role::tunnel, stretch.s, bore.s.within(standing).within(stretch.s),
                       chords);
        for (Chord& chord : std::span(chords).subspan(begin))
            chord.bore = bore;
    }
    for (Chord& chord : std::span(chords).subspan(first))
        for (const Earthwork& work : earthworks_on(piece, {chord.from.s, chord.to.s}))
            if (work.kind == Earthwork::Kind::hill && work.height > chord.hill.cover)
                chord.hill = hill_with(work.height, chord.reach);
}

void add_grounded(const World& world, const LaidPiece& laid, Range run, Stretch stretch, std::vector<Chord>& chords) {
    const Range s = run.within(stretch.s);
    if (s.size() <= 0)
        return;
    const std::size_t first = chords.size();
    add_land(laid, stretch, s, chords);
    if (!laid.piece->lands[stretch.road].exists)
        return;
    const Room room(*laid.piece, stretch.road, s);
    for (Chord& chord : std::span(chords).subspan(first)) {
        chord.from.room = room.at(chord.from.s);
        chord.to.room = room.at(chord.to.s);
    }
    chords[first].from.last = s.low == run.low;
    chords.back().to.last = s.high == run.high;
    if (laid.piece->map())
        return;
    if (s.low == 0)
        meet_neighbour(world, laid, begin_port, chords[first].from);
    if (s.high == laid.piece->road.length())
        meet_neighbour(world, laid, end_port, chords.back().to);
}

} // namespace

Range plan_edges(const Road& road, double s) {
    const Range edges = road.edges(s);
    const double share = road.plan_share(s);
    return {share * edges.low, share * edges.high};
}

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
    const Road& own = piece.roads()[road];
    const ProfileSample elevation = own.elevation.at(s.value);
    const ProfileSample bank = own.superelevation.at(s.value);
    Sloped z = chain(elevation.value, elevation.slope, s) + piece.placement.origin().z;
    const double slope = bank.value == 0 ? 0 : std::tan(bank.value);
    if (bank.value != 0 ||
        bank.slope != 0) { // the road rolls about its climbing tangent, which steepens an upright cut
        const double steeper = std::sqrt(1 + elevation.slope * elevation.slope);
        z = z + steeper * chain(slope, bank.slope * (1 + slope * slope), s) * t;
    }
    if (own.is_plane())
        return z;
    const double stretch = std::sqrt(1 + slope * slope); // m of t for each m in plan
    const Rise lift = own.lift(s.value, stretch * t.value);
    return z + Sloped{lift.value, lift.along * s.gradient + lift.across * stretch * t.gradient};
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
    const auto [road, s] = piece.stretch(stretch);
    for (const Range run : with_land(laid, road))
        add_grounded(world, laid, run, {road, s}, chords);
    for (const Range bridge : laid.bridges_on(road))
        for (const Range standing : laid.standing_on(road))
            add_chords(piece, road, Chord::Role::bridge, s, bridge.within(standing).within(s), chords);
    add_tunnels(world, laid, {road, s}, chords);
    return chords;
}

} // namespace roadloom
