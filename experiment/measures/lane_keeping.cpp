#include "experiment/measures/lane_keeping.hpp"

#include "instantiation/frame.hpp"

#include <utility>

namespace roadloom {

bool LaneKeeping::Seen::holds_car() const {
    return std::abs(offset) <= (width - car::width) / 2;
}

void LaneKeeping::look_at(const Road& road, double s, double t, bool faces_with_s) {
    lanes_.clear();
    for (const Side side : {Side::left, Side::right}) {
        for (const Lane& lane : road.section_at(s).lanes[side]) {
            if (lane.type != LaneType::driving || lane.width.at(s).value <= 0)
                continue;
            const Range across = road.lane(s, lane.id)->t;
            lanes_.push_back({(faces_with_s ? 1 : -1) * (t - across.middle()), across.size(),
                              road.runs_with_s(lane.id) == faces_with_s, lane.id});
        }
    }
}

void LaneKeeping::add(const Road& road, double s, double t, bool faces_with_s) {
    look_at(road, s, t, faces_with_s);
    if (lanes_.empty())
        return skip(road, s, t, faces_with_s);

    // Lane ids change from piece to piece, but the offset runs on.
    const double before = std::exchange(has_lane_, true) ? offset_ : 0;
    auto own = std::ranges::min_element(lanes_, {}, [&](const Seen& lane) { return std::abs(lane.offset - before); });
    if (const auto holding = std::ranges::find_if(lanes_, &Seen::holds_car); holding != lanes_.end()) {
        if (holding == own)
            count_held_samples();
        own = holding;
        held_.clear();
        inside_ = true;
        may_be_lane_change_ = is_uncounted_ = false;
    } else if (std::exchange(inside_, false)) {
        leave_lane(*own);
    } else if (may_be_lane_change_ && own->offset * before < 0) {
        count_held_samples();
    }

    offset_ = own->offset;
    width_ = own->width;
    lane_id_ = own->id;
    offsets_.add(may_be_lane_change_ ? std::nullopt : std::optional(offset_));
    if (may_be_lane_change_)
        held_.push_back(offset_);
    if (held_.size() > offsets_.capacity())
        held_.pop_front();
}

void LaneKeeping::leave_lane(const Seen& own) {
    const auto next = std::ranges::find_if(lanes_, [&](const Seen& lane) {
        return &lane != &own && std::abs(lane.offset) < (lane.width + car::width) / 2;
    });
    may_be_lane_change_ = next != lanes_.end();
    is_uncounted_ = may_be_lane_change_ && next->is_own_way;
    if (!is_uncounted_)
        ++departures_;
}

/// It was no lane change after all.
void LaneKeeping::count_held_samples() {
    for (std::size_t index = 0; index < held_.size(); ++index)
        offsets_.fill_in(held_.size() - 1 - index, held_[index]);
    held_.clear();
    may_be_lane_change_ = false;
    if (std::exchange(is_uncounted_, false))
        ++departures_;
}

void LaneKeeping::skip(const Road& road, double s, double t, bool faces_with_s) {
    look_at(road, s, t, faces_with_s);
    const auto nearest = std::ranges::min_element(lanes_, {}, [](const Seen& lane) { return std::abs(lane.offset); });
    offsets_.add(std::nullopt);
    offset_ = nearest != lanes_.end() ? nearest->offset : 0;
    held_.clear();
    has_lane_ = inside_ = may_be_lane_change_ = is_uncounted_ = false;
}

} // namespace roadloom
