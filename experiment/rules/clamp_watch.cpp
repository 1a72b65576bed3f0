#include "experiment/rules/clamp_watch.hpp"
#include "scenario/model/actor_roles.hpp"

namespace roadloom {

void ClampWatch::follow(const World& world, double time, std::vector<Event>& events) {
    if (pieces_.lock() == world.pieces)
        return;
    pieces_ = world.pieces;
    std::vector<PieceId> fixed;
    for (const LaidPiece& laid : *world.pieces) {
        const Piece& piece = *laid.piece;
        const bool is_known = std::ranges::binary_search(fixed_, piece.id);
        if (piece.readings.empty() || !(laid.fixed || is_known))
            continue;
        fixed.push_back(piece.id);
        if (!is_known)
            for (Clamp& clamp : clamps_of(piece.node(), piece.readings))
                events.push_back({time, Clamped{piece.node().name, piece.id, "", std::move(clamp)}});
    }
    fixed_ = std::move(fixed);
}

void ClampWatch::add_those_of(const Staged& staged, const World& world, const VariableReader& variables, double time,
                              std::vector<Event>& events) {
    const LaidPiece* laid = world.find(staged.piece);
    if (laid == nullptr)
        return;
    const Piece& piece = *laid->piece;
    const auto value_of = [&](Operand operand) { return variables.value(piece, operand.index); };
    for (const Actor& actor : is_on_foot(staged.type) ? piece.node().crossers : piece.node().actors)
        if (actor.name == staged.actor)
            for (Clamp& clamp : clamps_of(actor, evaluator_, value_of))
                events.push_back({time, Clamped{staged.node, staged.piece, staged.actor, std::move(clamp)}});
    for (Clamp& clamp : role_clamps_of(piece.node(), staged.actor, evaluator_, value_of))
        events.push_back({time, Clamped{staged.node, staged.piece, staged.actor, std::move(clamp)}});
}

} // namespace roadloom
