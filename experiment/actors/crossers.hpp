// The actors on foot: when they come and go, and when their events begin.
#pragma once

#include "base/expressions/expression.hpp"
#include "experiment/actors/crosser.hpp"
#include "experiment/actors/entered_actor.hpp"
#include "experiment/actors/stage_events.hpp"

#include <utility>

namespace roadloom::traffic {

class Crossers {
public:
    Crossers(const LaneNetwork& lanes, const VariableReader* variables) : lanes_(lanes), variables_(variables) {}

    /// Lets them come and go with the world and the view.
    void follow(const Frame& frame);
    /// Returns whether the holds have changed.
    bool step(const Frame& frame, double dt);
    /// As of the last step.
    const std::vector<CrossingFigure>& figures() const { return figures_; }
    void hold(LaneGuidance& guidance);

    /// Returns whether an actor of that name is on a piece of the layout.
    bool command(const ActorCommand& command, const Frame& frame);
    std::vector<StageEvent> take_events() { return std::exchange(events_, {}); }

private:
    /// An actor on one piece.
    struct CrosserState {
        std::shared_ptr<const Piece> piece;
        const Actor* actor = nullptr;
        std::optional<double> called_at; ///< m of s, where a rule has placed one that has no `at`
        bool is_armed = false;
        bool is_approached = false;
        bool was_entered = false;
        bool is_spent = false;          ///< another has taken its place
        std::optional<Crosser> crosser; ///< while it is in or near the view
    };

    ActorSettings settings_of(const CrosserState& state);
    bool has_part(const CrosserState& state);
    void cast(CrosserState& state, const Frame& frame, bool may_appear);
    void watch(CrosserState& state, const Frame& frame);
    void call(CrosserState& state, const Frame& frame);
    void miss(CrosserState& state, std::string reason);

    const LaneNetwork& lanes_;
    const VariableReader* variables_;
    Evaluator evaluator_;
    std::weak_ptr<const std::vector<LaidPiece>> followed_pieces_;
    Vec2 followed_from_;
    std::vector<CrossingFigure> figures_;
    std::optional<Ground> ground_;
    std::vector<CrosserState> states_;
    std::uint32_t last_id_ = id_base(CrowdLayer::crossers);
    std::vector<StageEvent> events_;
};

} // namespace roadloom::traffic
