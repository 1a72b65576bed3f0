#include "tests/promises/violations.hpp"

#include "base/ranges.hpp"

namespace roadloom::promises {
namespace {

constexpr double same_height = 1e-6; // m
constexpr int ground_samples = 120;

void check_ranges(const Piece& piece, std::vector<Range> these, const std::vector<Range>& those, View view,
                  std::string_view kind, Violations& found) {
    for (const Range range : those)
        these = without(these, range);
    for (const Range s : these)
        if (comes_within(piece, s, view.eye, view.radius))
            found.add(kind, piece.centre,
                      fmt::format("piece {} ({}), s {:.1f} to {:.1f}", piece.id, piece.node().name, s.low, s.high));
}

/// All that `these` have in view, `those` have too.
void check_included(const World& these, const World& those, View view, std::string_view verb, Violations& found) {
    for (const LaidPiece& laid : *these.pieces) {
        const Piece& piece = *laid.piece;
        const LaidPiece* other = those.find(piece.id);
        const LaidPiece nothing{.joins = {laid.joins.size(), std::nullopt}};
        const LaidPiece& same = other != nullptr && other->piece == laid.piece ? *other : nothing;
        check_ranges(piece, laid.standing, same.standing, view, fmt::format("road {}", verb), found);
        check_ranges(piece, laid.bridges, same.bridges, view, fmt::format("bridge {}", verb), found);
        for (std::size_t port = 0; port < laid.joins.size(); ++port)
            if (const Vec2 place = piece.ports[port].position.plan();
                laid.joins[port] && laid.joins[port] != same.joins[port] && view.contains(place))
                found.add(fmt::format("join {}", verb), place, fmt::format("piece {}", piece.id));
    }
}

} // namespace

void check_same_roads(const World& before, const World& after, View view, Violations& found) {
    check_included(before, after, view, "vanished", found);
    check_included(after, before, view, "appeared", found);
}

void check_same_ground(Ground& before, Ground& after, View view, Key key, Violations& found) {
    for (int sample = 0; sample < ground_samples; ++sample) {
        // What changes lies outside, so it would show at the rim first.
        const double angle = 2 * pi * (sample + key.unit()) / ground_samples;
        const Vec2 point =
            sample % 4 == 0 ? view.any_point(key.with(sample)) : view.eye + view.radius * direction(angle);
        const GroundSample old = before.at(point);
        const GroundSample now = after.at(point);
        if (!(std::abs(old.z - now.z) <= same_height) || old.cover.surface != now.cover.surface)
            found.add("ground changed", point, fmt::format("by {:.6f} m", now.z - old.z));
    }
}

void check_same_objects(const std::vector<SceneryObject>& before, const std::vector<SceneryObject>& after,
                        Violations& found) {
    const auto is_same = [](const SceneryObject& a, const SceneryObject& b) {
        return a.piece == b.piece && a.number == b.number && norm(a.position - b.position) <= same_height;
    };
    const auto [old, now] = std::ranges::mismatch(before, after, is_same);
    if (old == before.end() && now == after.end())
        return;
    const bool is_new = old == before.end() ||
                        (now != after.end() && std::pair(now->piece, now->number) < std::pair(old->piece, old->number));
    const SceneryObject& object = is_new ? *now : *old;
    found.add(is_new ? "object appeared" : "object vanished or moved", object.position.plan(),
              object.id() + " " + object.type());
}

} // namespace roadloom::promises
