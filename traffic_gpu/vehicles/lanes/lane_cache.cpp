#include "traffic_gpu/vehicles/lanes/lane_cache.hpp"

#include "traffic_gpu/vehicles/lanes/lane_set.hpp"

#include <utility>

namespace roadloom::traffic {

struct LaneCache::Entry {
    std::weak_ptr<const void> owner; ///< of the road model
    std::once_flag once;
    LaneSet set;
};

void LaneCache::prepare(const std::shared_ptr<const Network>& network) {
    std::vector<std::shared_ptr<Entry>> stale;
    {
        const std::lock_guard lock(mutex_);
        std::erase_if(entries_, [&](const auto& each) {
            return each.second->owner.expired() && stale.emplace_back(each.second) != nullptr;
        });
    }
    for (std::size_t node = 0; node < network->nodes.size(); ++node)
        if (network->nodes[node].model().is_rigid)
            lanes_of(network, node);
}

std::shared_ptr<const LaneSet> LaneCache::lanes_of(const std::shared_ptr<const Network>& network, std::size_t node) {
    const std::shared_ptr<const RoadModel> owner = shared_model(network, node);
    std::shared_ptr<Entry> entry;
    std::shared_ptr<Entry> stale;
    {
        const std::lock_guard lock(mutex_);
        std::shared_ptr<Entry>& known = entries_[owner.get()];
        if (!known || known->owner.expired()) { // another may have had that address
            stale = std::exchange(known, std::make_shared<Entry>());
            known->owner = owner;
        }
        entry = known;
    }
    std::call_once(entry->once, [&] {
        entry->set = flatten(network->nodes[node].lanes(), true);
        ++compiled_;
    });
    return {entry, &entry->set};
}

} // namespace roadloom::traffic
