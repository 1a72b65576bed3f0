#include "traffic_gpu/vehicles/vehicle_list.hpp"

#include <utility>

namespace roadloom::traffic {
namespace {

constexpr float brake_light = -0.8F; // m/s^2

} // namespace

void VehicleList::renew_order(std::span<const VehiclePose> poses) {
    if (!poses.empty() && poses.back().slot >= listed_id_.size()) {
        listed_id_.resize(poses.back().slot + std::size_t{1});
        pose_of_.resize(listed_id_.size());
    }
    std::vector<Entry> coming;
    for (Index i = 0; i < poses.size(); ++i) {
        const VehiclePose& seen = poses[i];
        pose_of_[seen.slot] = i;
        if (std::exchange(listed_id_[seen.slot], seen.id) != seen.id)
            coming.push_back({seen.id, seen.slot});
    }
    if (coming.empty() && order_.size() == poses.size())
        return;
    std::erase_if(order_, [&](Entry entry) {
        const Index i = pose_of_[entry.slot];
        const bool has_gone = i >= poses.size() || poses[i].id != entry.id || poses[i].slot != entry.slot;
        if (has_gone && listed_id_[entry.slot] == entry.id)
            listed_id_[entry.slot] = 0;
        return has_gone;
    });
    std::ranges::sort(coming, {}, &Entry::id);
    std::ranges::inplace_merge(order_, order_.insert(order_.end(), coming.begin(), coming.end()), {}, &Entry::id);
}

void VehicleList::fill(std::span<const VehiclePose> poses, Vec3 eye, double range, const NearZone& near_zone,
                       std::vector<VehicleState>& into) {
    renew_order(poses);
    into.clear();
    for (const Entry entry : order_) {
        const VehiclePose& seen = poses[pose_of_[entry.slot]];
        const auto& [place, along, bank, swing] = seen.body;
        const double squared_distance = squared(place[0]) + squared(place[1]);
        if (squared_distance >= squared(range))
            continue;
        const Vec2 deviation =
            squared_distance < squared(2 * NearZone::radius) ? near_zone.deviation(seen.slot) : Vec2{};
        into.push_back({seen.id, seen.kind, seen.indicator, seen.acceleration < brake_light || seen.speed < 0.1F,
                        eye + Vec3{place[0], place[1], place[2]} + at_height(deviation, 0),
                        std::atan2(along[1], along[0]), std::asin(along[2]), bank, seen.speed, seen.personality});
    }
}

} // namespace roadloom::traffic
