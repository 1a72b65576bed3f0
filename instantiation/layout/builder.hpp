// Lays pieces at open ports (Mark et al., Algorithm 1), and keeps provisional choices true to their conditions.
#pragma once

#include "instantiation/layout/draws.hpp"
#include "instantiation/layout/layout_graph.hpp"
#include "instantiation/layout/trial_cursor.hpp"

namespace roadloom {

/// The experimenter's choice at a port. It holds for the next piece on each way that the driver could take, and is
/// used up when they have driven through one of those.
struct Force {
    PortRef to;
    std::uint64_t number = 0; ///< from 1
};

class Builder {
public:
    /// Past this many pieces no more are laid.
    static constexpr std::size_t most_pieces = 20000;

    Builder(const Design& design, std::uint64_t seed, std::uint64_t participant)
        : seed_(seed), participant_(participant), plan_(std::make_shared<const TrialPlan>(design, seed, participant)) {}

    LayoutNode& lay_first(LayoutGraph& graph, std::size_t node_index, const OperandValues& values);
    /// Gives the first piece its next draw, before it is laid. Returns false where all have been tried.
    bool redraw_first() {
        return draws_.advance(seed_.with("start"), [](Key) { return true; });
    }

    /// The piece that would be laid at a port under a revision, without an id.
    std::shared_ptr<const Piece> sample_piece(const Revision& revision, const LayoutNode& node, std::size_t port,
                                              PortRef to, std::vector<double> readings = {}) const;

    /// Unlinks a provisional piece, which is then laid with its next draw. Returns false where there is none.
    bool redraw(LayoutGraph& graph, LayoutNode& node);

    /// Unlinks the provisional links of a node that its ports would no longer choose, or that lead to a piece whose
    /// parameters have changed. Returns whether there were any.
    bool reconsider(LayoutGraph& graph, LayoutNode& node, const OperandValues& values);

    /// Lays or joins a piece at an open port. Returns the piece if it is new.
    LayoutNode* extend(LayoutGraph& graph, const Way& way, const OperandValues& values);

    /// Lays the member of a group that a tie of the holder's places.
    LayoutNode& lay_tied(LayoutGraph& graph, const LayoutNode& holder, const Tie& tie, const OperandValues& values);
    /// The driver has left a piece by a port. It is noted, so that they can find it again.
    void pass_through(LayoutGraph& graph, LayoutNode& node, std::size_t port);

    /// Call it before the graph takes the revision.
    void revise(const LayoutGraph& graph, const Revision& next);

    /// Sets or lifts the force at a port of the graph's revision.
    void force(PortRef port, std::optional<PortRef> to);
    /// The forced choices that the driver has yet to drive through, by port.
    const std::map<PortRef, Force>& forces() const { return forces_; }

    PieceId last_id() const { return last_id_; }

private:
    struct Decision {
        PortRef to;
        std::optional<Choice> choice;
        std::optional<Trail::Step> retraced;
    };

    /// Makes a Builder copyable. An evaluator holds only a cache, so the copy starts empty.
    struct OwnEvaluator : Evaluator {
        OwnEvaluator() = default;
        OwnEvaluator(const OwnEvaluator& /*other*/) : OwnEvaluator() {}
        OwnEvaluator& operator=(const OwnEvaluator&) = delete;
    };

    std::optional<Decision> decide(const LayoutGraph& graph, const LayoutNode& node, std::size_t port,
                                   const OperandValues& values);
    std::optional<Choice> forced_choice(const LayoutNode& node, std::size_t port) const;
    LayoutNode* standing_there(LayoutGraph& graph, LayoutNode& node, std::size_t port, PortRef to,
                               const OperandValues& values);
    LayoutNode& lay(LayoutGraph& graph, const Way& way, const Decision& decision, const OperandValues& values);
    TrialSlot trial_after(const LayoutGraph& graph, const LayoutNode& last, TrialRole next,
                          const OperandValues& values) const;
    double value_in_trial(const Network& network, TrialSlot trial, Operand operand, const OperandValues& values) const;
    std::vector<double> readings_for(const Network& network, const Node& described, TrialSlot trial,
                                     const OperandValues& values);
    bool is_outdated(const LayoutGraph& graph, const LayoutNode& node, std::size_t port, const OperandValues& values);
    void add_stand_ins(const LayoutGraph& graph, LayoutNode& node, PortRef chosen, const OperandValues& values);

    Key seed_;
    std::uint64_t participant_;
    std::shared_ptr<const TrialPlan> plan_;
    OwnEvaluator evaluator_;
    Draws draws_;
    Trail trail_;
    PieceId last_id_ = 0;
    std::map<PortRef, Force> forces_;
    std::uint64_t last_force_ = 0;
    bool is_revised_ = false;
};

} // namespace roadloom
