#include "records/formats/json.hpp"

#include <fmt/format.h>

namespace roadloom {
namespace {

struct EventFields {
    Json operator()(const Entered& entered) const {
        return {{"event", "enter"}, {"node", entered.node}, {"piece", entered.piece}};
    }
    Json operator()(const ChoiceMade& choice) const {
        return {{"event", "choice"},
                {"port", choice.port},
                {"to", choice.to},
                {"reason", choice.reason},
                {"piece", choice.piece}};
    }
    Json operator()(const Conflict& conflict) const {
        Json fields{{"event", "conflict"}};
        fields.update(json_of(conflict));
        fields.update({{"piece", conflict.piece}, {"x", rounded(conflict.place.x)}, {"y", rounded(conflict.place.y)}});
        return fields;
    }
    Json operator()(const Said& said) const { return {{"event", "say"}, {"text", said.text}}; }
    Json operator()(const Marked& marked) const { return {{"event", "mark"}, {"name", marked.name}}; }
    Json operator()(const WeatherChange& change) const {
        Json fields{{"event", "weather"}, {"over", rounded(change.over)}};
        if (change.time_of_day)
            fields["time_of_day"] = rounded(*change.time_of_day);
        if (change.fog)
            fields["fog"] = *change.fog > 0 ? rounded(1 / *change.fog) : Json();
        if (change.headlights)
            fields["headlights"] = name_of(*change.headlights);
        return fields;
    }
    Json operator()(const FollowingChange& change) const {
        Json fields{{"event", "traffic"}};
        if (change.model)
            fields["model"] = *change.model == FollowingModel::idm ? "idm" : "mcgregor";
        if (change.stopping_distance)
            fields["stopping_distance"] = rounded(*change.stopping_distance);
        return fields;
    }
    Json operator()(const Collision& collision) const {
        return {{"event", "collision"},
                {"with", collision.figure ? figure_names.at(static_cast<std::size_t>(*collision.figure)) : "vehicle"},
                {collision.figure ? "figure" : "vehicle", collision.id},
                {"speed", rounded(collision.speed)}};
    }
    Json operator()(const PersonalitySet& set) const {
        const auto& [speed, distance, willingness, discipline] = set.personality;
        return {{"event", "personality"},
                {"vehicle", set.vehicle},
                {"speed", rounded(speed)},
                {"distance", rounded(distance)},
                {"willingness", rounded(willingness)},
                {"discipline", rounded(discipline)}};
    }
    Json operator()(const Edited& edited) const {
        Json fields{{"event", "edit"}, {"from_piece", edited.from_piece}, {"scenario", edited.is_revision}};
        for (const auto& [port, to] : edited.forces)
            fields["force"][port] = to ? Json(*to) : Json();
        return fields;
    }
    Json operator()(const Paused& paused) const { return {{"event", paused.is_paused ? "pause" : "resume"}}; }
    Json operator()(const VariableSet& set) const {
        return {{"event", "set"}, {"name", set.name}, {"value", rounded(set.value)}};
    }
    Json operator()(const Staged& staged) const {
        constexpr std::array actions{"brake", "cut_in",   "stand",   "meet",
                                     "cross", "step_out", "step_out"}; // by ActorType
        Json json{{"event", "stage"},
                  {"actor", staged.actor},
                  {"action", actions.at(static_cast<std::size_t>(staged.type))},
                  {is_on_foot(staged.type) ? "figure" : "vehicle", staged.vehicle},
                  {"node", staged.node},
                  {"piece", staged.piece},
                  {"gap", std::isfinite(staged.gap) ? rounded(staged.gap) : Json()},
                  {"speed", rounded(staged.speed)},
                  {"react_within", rounded(staged.react_within)}};
        if (!is_on_foot(staged.type)) {
            json["played_by"] = name_of(staged.kind);
            json["instead_of"] = staged.kind != staged.asked_kind ? Json(name_of(staged.asked_kind)) : Json();
            json["actor_speed"] = rounded(staged.actor_speed);
            json["past_at"] = rounded(staged.past_at);
            json["paths_meet"] = staged.paths_meet;
        }
        return json;
    }
    Json operator()(const StageMissed& missed) const {
        return {{"event", "stage_missed"},
                {"actor", missed.actor},
                {"node", missed.piece != 0 ? Json(missed.node) : Json()},
                {"piece", missed.piece != 0 ? Json(missed.piece) : Json()},
                {"reason", missed.reason}};
    }
    Json operator()(const Clamped& clamped) const {
        const auto& [key, formula, asked, value] = clamped.clamp;
        return {{"event", "clamped"},
                {"node", clamped.node},
                {"piece", clamped.piece},
                {"actor", clamped.actor.empty() ? Json() : Json(clamped.actor)},
                {"key", key},
                {"formula", formula.empty() ? Json() : Json(formula)},
                {"asked", std::isfinite(asked) ? rounded(asked) : Json()},
                {"value", rounded(value)}};
    }
    Json operator()(const Reacted& reacted) const {
        const auto& [time, by] = reacted.reaction;
        constexpr std::array means{"brake", "throttle", "wheel"};
        return {{"event", "reaction"},
                {"actor", reacted.actor},
                {"reaction_time", time ? rounded(*time) : Json()},
                {"by", time ? Json(means.at(static_cast<std::size_t>(by))) : Json()}};
    }
};

} // namespace

std::string to_text(const Json& json) {
    return json.dump(-1, ' ', false, Json::error_handler_t::replace);
}

Json rounded(double value) {
    if (!(std::abs(value) < 1e15))
        return value;
    const double near = std::round(value * 1e6) / 1e6;
    return near == std::trunc(near) ? Json(static_cast<std::int64_t>(near)) : Json(near);
}

std::string hash_text(std::uint64_t hash) {
    return fmt::format("{:016x}", hash);
}

Json json_of(const Event& event) {
    Json line{{"time", rounded(event.time)}};
    line.update(std::visit(EventFields(), event.what));
    return line;
}

Json json_of(const Conflict& conflict) {
    return {{"node", conflict.node},
            {"s", rounded(conflict.s)},
            {"other", conflict.other.empty() ? Json() : Json(conflict.other)},
            {"reason", conflict.reason},
            {"remedy", conflict.remedy}};
}

Json json_of(const Network& network, std::span<const double> values) {
    Json variables = Json::object();
    for (std::size_t index = 0; index < values.size(); ++index)
        variables[network.variables[index].name] = rounded(values[index]);
    return variables;
}

Json json_of(const StepTimes& times) {
    return {{"p50", rounded(times.quantile(0.5))},
            {"p99", rounded(times.quantile(0.99))},
            {"p999", rounded(times.quantile(0.999))},
            {"max", rounded(times.quantile(1))}};
}

} // namespace roadloom
