// What a scenario says of its traffic.
#pragma once

#include <optional>

namespace roadloom {

inline constexpr std::size_t most_vehicles = 5'000'000;

enum class FollowingModel { idm, mcgregor };

/// On one node.
struct TrafficMix {
    double density = 0;  ///< vehicles per km of lane
    double trucks = 0.1; ///< their share
};

inline constexpr double usual_stopping_distance = 27; ///< m: McGregor's most believable, 90 ft

/// How all vehicles follow each other.
struct Following {
    FollowingModel model = FollowingModel::idm;
    /// m. McGregor's rule slows down within it. Under IDM, time gaps grow in proportion to it.
    double stopping_distance = usual_stopping_distance;

    friend bool operator==(Following, Following) = default;
};

struct FollowingChange {
    std::optional<FollowingModel> model;
    std::optional<double> stopping_distance;

    Following applied_to(Following before) const {
        return {model.value_or(before.model), stopping_distance.value_or(before.stopping_distance)};
    }
};

} // namespace roadloom
