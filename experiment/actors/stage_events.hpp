// What actors read of a drive, and the events that they report.
#pragma once

#include "base/fields.hpp"
#include "instantiation/personality.hpp"
#include "instantiation/pieces/piece.hpp"

namespace roadloom {

/// What holds for the actors of a piece, which may come from an earlier revision, and be of a later trial.
class VariableReader {
public:
    virtual ~VariableReader() = default;
    virtual double value(const Piece& piece, std::size_t variable) const = 0;
    /// Not in a catch trial, nor where there is no trial left for it.
    virtual bool has_actors(const Piece& piece) const = 0;
    /// Of what is no variable.
    virtual double measure(const Piece& /*piece*/, Operand /*operand*/) const { return NAN; }
};

/// An actor's event begins.
struct Staged {
    std::string actor;
    ActorType type = ActorType::lead;
    std::uint32_t vehicle = 0; ///< or the figure's id
    std::string node;
    PieceId piece = 0;
    double gap = 0;          ///< s, as it is; infinite for a driver who stands
    double speed = 0;        ///< m/s, the driver's
    double react_within = 0; ///< s

    // Of a vehicle only.
    VehicleKind kind = VehicleKind::saloon;
    VehicleKind asked_kind = VehicleKind::saloon;
    double actor_speed = 0;   ///< m/s
    double past_at = 0;       ///< m along the driver's way from the actor's place to where the event is
    bool paths_meet = true;   ///< not where the driver is known to turn off before a crossing actor's path
    bool is_scripted = false; ///< an action marks the event, so `type` only says whether it is on foot
};

inline Fields fields_of(Staged& staged) {
    static constexpr std::array<std::string_view, 8> actions{"brake", "cut_in", "stand",    "meet",
                                                             "cross", "stream", "step_out", "step_out"}; // by ActorType
    const bool is_vehicle = !is_on_foot(staged.type);
    return {computed("event", "stage"),
            {"actor", staged.actor},
            computed("action", staged.is_scripted ? "act" : actions.at(static_cast<std::size_t>(staged.type))),
            Field("vehicle", staged.vehicle).shown_if(is_vehicle),
            Field("figure", staged.vehicle).shown_if(!is_vehicle),
            {"node", staged.node},
            {"piece", staged.piece},
            {"gap", staged.gap, "s"},
            {"speed", staged.speed, "m/s"},
            {"react_within", staged.react_within, "s"},
            Field("played_by", staged.kind, Keywords{vehicle_names}).shown_if(is_vehicle),
            computed("instead_of", null_unless(staged.kind != staged.asked_kind, staged.asked_kind),
                     Keywords{vehicle_names})
                .shown_if(is_vehicle),
            Field("actor_speed", staged.actor_speed, "m/s").shown_if(is_vehicle),
            Field("past_at", staged.past_at, "m").shown_if(is_vehicle),
            Field("paths_meet", staged.paths_meet).shown_if(is_vehicle)};
}

/// The driver has gone by, and the event has not taken place.
struct StageMissed {
    std::string actor;
    std::string node;
    PieceId piece = 0;
    std::string reason;
};

inline Fields fields_of(StageMissed& missed) {
    return {computed("event", "stage_missed"),
            {"actor", missed.actor},
            computed("node", null_unless(missed.piece != 0, missed.node)),
            computed("piece", null_unless(missed.piece != 0, missed.piece)),
            {"reason", missed.reason}};
}

/// The driver has entered a stream's path, or has let it go by.
struct GapDecision {
    std::string actor;
    std::string node;
    PieceId piece = 0;
    std::optional<double> gap{}; ///< s, as it was set; before the first vehicle, the time until that comes
    std::optional<int> number{}; ///< of that gap, from 1; 0 before the first vehicle
    int rejected = 0;
};

inline Fields fields_of(GapDecision& decision) {
    return {computed("event", "gap_decision"), {"actor", decision.actor},  {"node", decision.node},
            {"piece", decision.piece},         {"gap", decision.gap, "s"}, {"number", decision.number},
            {"rejected", decision.rejected}};
}

/// For a StageMissed's reason.
inline std::string road_word(const Piece& piece) {
    return piece.model().is_rigid ? "road" : "course";
}

/// Where a formula has put an actor's place beyond the end of its road.
inline std::optional<std::string> reason_past_end(const Piece& piece, const Actor& actor, double at) {
    const bool counts_from_entry = piece.is_in_junction(actor.road) && !is_on_foot(actor.type);
    if (counts_from_entry || !(at > piece.roads()[actor.road].length() + 0.01))
        return std::nullopt;
    return "a formula has made its " + road_word(piece) + " too short for its place";
}

using StageEvent = std::variant<Staged, StageMissed, GapDecision>;

} // namespace roadloom
