// The actors on foot: when they come and go, and when their events begin.
#pragma once

#include "base/expressions/expression.hpp"
#include "traffic_gpu/actors/crosser.hpp"
#include "traffic_gpu/actors/stage_events.hpp"

#include <utility>

namespace roadloom::traffic {

class Crossers {
public:
    Crossers(const LaneNetwork& lanes, VariableReader variables) : lanes_(lanes), variables_(std::move(variables)) {}

    /// After each update of the lanes.
    void follow(const Frame& frame);
    /// The frame gets the figures. Returns whether the holds have changed.
    bool step(Frame& frame, double dt);
    void hold(LaneGuidance& guidance);

    /// Returns whether an actor of that name is on a piece of the layout.
    bool command(const ActorCommand& command, const Frame& frame);
    std::vector<StageEvent> take_events() { return std::exchange(events_, {}); }

private:
    /// An actor on one piece.
    struct Turn {
        std::shared_ptr<const Piece> piece;
        const Actor* actor = nullptr;
        std::optional<double> called_at; ///< m of s, where a rule has placed one that has no `at`
        bool is_armed = false;
        bool is_approached = false;
        bool was_entered = false;
        bool is_spent = false;          ///< another has taken its place
        std::optional<Crosser> crosser; ///< while it is in or near the view
    };

    ActorSettings settings_of(const Turn& turn);
    void cast(Turn& turn, const Frame& frame, bool may_appear);
    void watch(Turn& turn, const Frame& frame);
    void call(Turn& turn, const Frame& frame);
    void miss(Turn& turn, std::string reason);

    const LaneNetwork& lanes_;
    VariableReader variables_;
    Evaluator evaluator_;
    std::optional<Ground> ground_;
    std::vector<Turn> turns_;
    std::uint32_t last_id_ = id_base(CrowdLayer::crossers);
    std::vector<StageEvent> events_;
};

} // namespace roadloom::traffic
