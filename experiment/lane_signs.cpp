#include "experiment/lane_signs.hpp"

namespace roadloom {
namespace {

/// A closed walk through all changes from one lane to another, without its start (Hierholzer, 1873).
std::vector<std::size_t> round_of_changes(std::size_t lanes, std::size_t first, Key key) {
    std::vector<std::vector<std::size_t>> unused(lanes);
    for (std::size_t from = 0; from < lanes; ++from) {
        for (std::size_t to = 0; to < lanes; ++to)
            if (to != from)
                unused[from].push_back(to);
        std::ranges::sort(unused[from], {}, [&](std::size_t to) { return key.with(from).with(to).bits(); });
    }
    std::vector<std::size_t> walk;
    for (std::vector<std::size_t> open{first}; !open.empty();) {
        std::vector<std::size_t>& onward = unused[open.back()];
        if (onward.empty()) {
            walk.push_back(open.back());
            open.pop_back();
        } else {
            open.push_back(onward.back());
            onward.pop_back();
        }
    }
    return {walk.rbegin() + 1, walk.rend()};
}

std::size_t lane_nearest_to(const Road& road, const std::vector<int>& lanes, double s, double t) {
    const auto nearest =
        std::ranges::min_element(lanes, {}, [&](int lane) { return std::abs(road.lane(s, lane)->t.middle() - t); });
    return static_cast<std::size_t>(nearest - lanes.begin());
}

} // namespace

std::vector<std::size_t> balanced_lanes(std::size_t lanes, std::size_t first, std::size_t count, Key key) {
    std::vector<std::size_t> order;
    while (order.size() < count && lanes > 1)
        std::ranges::copy(round_of_changes(lanes, first, key.with(order.size())), std::back_inserter(order));
    order.resize(count);
    return order;
}

void LaneSigns::begin_track(const Piece& piece, Frame& frame) {
    piece_ = piece.id;
    next_ = 0;
    order_.clear();
    signs_.clear();
    const std::vector<RoadFacts>& facts = piece.model().facts;
    for (std::size_t index = 0; !facts.empty() && index < facts[0].gantries.size(); ++index)
        if (const Gantry& gantry = facts[0].gantries[index]; gantry.lane_sign && !piece.ends_before(gantry.s))
            signs_.push_back(index);
    std::erase_if(frame.signs, [&](const SignFace& face) { return face.piece == piece.id && face.shown.arrow > 0; });
}

std::optional<LaneAsked> LaneSigns::step(Frame& frame, Key key) {
    const Piece& piece = *frame.world.find(frame.driver_road.piece)->piece;
    const double s = frame.driver_road.s;
    const auto sign_at = [&](std::size_t number) -> const Gantry& {
        return piece.model().facts[0].gantries[signs_[number]];
    };
    // In a ring, the driver comes to the same piece again.
    if (piece.id != piece_ || (next_ > 1 && next_ == signs_.size() && s < sign_at(0).s))
        begin_track(piece, frame);
    while (next_ < signs_.size() && s > sign_at(next_).s) // the drive has started beyond it
        ++next_;
    if (next_ == signs_.size() || s < sign_at(next_).s - sign_at(next_).lane_sign->shown_from ||
        std::cos(frame.driver.heading - road_point(piece, 0, s, 0).heading) < 0)
        return std::nullopt;

    const Gantry& sign = sign_at(next_);
    const std::vector<int> lanes = lanes_under(piece.road, sign);
    if (lanes.size() < 2) // a formula has moved the course's changes of lanes
        return std::nullopt;
    if (order_.empty()) {
        const std::size_t own = lane_nearest_to(piece.road, lanes, sign.s, frame.driver_road.t);
        order_ = balanced_lanes(lanes.size(), own, signs_.size() - next_, key.with(tracks_++));
        order_.insert(order_.begin(), next_ + 1, own);
    }
    if (const auto given = std::ranges::find(lanes, sign.lane_sign->lane); given != lanes.end())
        order_[next_ + 1] = static_cast<std::size_t>(given - lanes.begin());
    const auto panel_of = [&](std::size_t place) { return std::min(order_[place], lanes.size() - 1); };
    frame.signs.push_back({piece.id, 0, signs_[next_], {.arrow = static_cast<int>(panel_of(next_ + 1)) + 1}});
    ++next_;
    return LaneAsked{piece.node().name,         piece.id, static_cast<int>(next_), sign.s, lanes[panel_of(next_)],
                     lanes[panel_of(next_ - 1)]};
}

} // namespace roadloom
