// The traffic lights in view, as snapshots and the APIs list them.
#pragma once

#include "instantiation/frame.hpp"

namespace roadloom {

struct ShownLight {
    PieceId piece = 0;
    std::string node;
    std::size_t group = 0;
    std::string light; ///< the group's name
    SignalKind kind = SignalKind::round;
    SignalState state = SignalState::red;
    bool is_set = false;
};

inline Fields fields_of(ShownLight& shown) {
    static constexpr std::array<std::string_view, 6> kinds{"round",    "arrow",       "filter",
                                                           "headless", "pedestrians", "level_crossing"};
    return {{"piece", shown.piece},
            {"node", shown.node},
            {"group", shown.group, "", "Among the piece's, from 0"},
            {"light", shown.light, "", "The group's name"},
            {"kind", shown.kind, Keywords{kinds}},
            {"aspect", shown.state, Keywords{signal_state_names}},
            {"set", shown.is_set, "", "A rule has taken its junction off the plan"}};
}

/// Every group of each piece that comes into view.
inline std::vector<ShownLight> lights_in_view(const Frame& frame) {
    std::vector<ShownLight> lights;
    for (const LaidPiece& laid : *frame.world.pieces) {
        const Piece& piece = *laid.piece;
        const std::vector<SignalGroup>& groups = piece.model().signal_groups;
        if (groups.empty() || all_stretches_near(piece, frame.driver.position.plan(), frame.visibility).empty())
            continue;
        for (std::size_t group = 0; group < groups.size(); ++group) {
            const auto is_it = [&](const SetLight& set) { return set.piece == piece.id && set.group == group; };
            lights.push_back({piece.id, piece.node().name, group, name_of(groups[group]), groups[group].kind,
                              state_of(frame.signals.of({piece.id, group})),
                              std::ranges::any_of(frame.set_lights, is_it)});
        }
    }
    return lights;
}

} // namespace roadloom
