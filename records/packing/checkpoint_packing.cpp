#include "records/packing/checkpoint_packing.hpp"
#include "records/packing/field_packing.hpp"

namespace roadloom {

namespace {

Fields plain_fields(Checkpoint& checkpoint) {
    return {{"latest", checkpoint.trials.latest},
            {"running", checkpoint.trials.is_running},
            {"practice_over", checkpoint.trials.is_practice_over},
            {"node", checkpoint.node},
            {"entry", checkpoint.entry},
            {"at_end", checkpoint.is_at_end}};
}

Fields plain_fields(Resumption& resumption) {
    return {{"run", resumption.run}, {"broken_off", resumption.broken_off}, {"killed", resumption.was_killed}};
}

} // namespace

Json packed_number(double number) {
    return std::isfinite(number) ? Json(number) : Json(std::isnan(number) ? "nan" : number > 0 ? "inf" : "-inf");
}

double unpacked_number(const Json& json) {
    return json.is_number() ? json.get<double>() : json == "inf" ? HUGE_VAL : json == "-inf" ? -HUGE_VAL : NAN;
}

Json packed(const Checkpoint& checkpoint) {
    Checkpoint copy = checkpoint;
    Json variables = Json::object();
    for (const auto& [name, value] : copy.rules.variables)
        variables[name] = packed_number(value);
    Json walks = Json::object();
    for (auto& [name, walk] : copy.rules.walks)
        walks[name] = packed_record(fields_of(walk));
    Json json = packed_record(plain_fields(copy));
    json.update({{"begun", copy.trials.begun},
                 {"variables", variables},
                 {"visits", copy.rules.visits},
                 {"staircases", walks},
                 {"spent", copy.rules.spent},
                 {"turns", copy.turns},
                 {"steps_done", copy.steps_done}});
    return json;
}

Checkpoint unpacked_checkpoint(const Json& json) {
    Checkpoint checkpoint;
    unpack_record(json, plain_fields(checkpoint));
    json.at("begun").get_to(checkpoint.trials.begun);
    for (const auto& [name, value] : json.at("variables").items())
        checkpoint.rules.variables[name] = unpacked_number(value);
    json.at("visits").get_to(checkpoint.rules.visits);
    for (const auto& [name, walk] : json.at("staircases").items())
        unpack_record(walk, fields_of(checkpoint.rules.walks[name]));
    json.at("spent").get_to(checkpoint.rules.spent);
    json.at("turns").get_to(checkpoint.turns);
    json.at("steps_done").get_to(checkpoint.steps_done);
    if (std::ranges::any_of(checkpoint.steps_done, [](const auto& each) { return each.second < 0; }))
        throw std::out_of_range("a checkpoint has a negative count of steps");
    return checkpoint;
}

Json packed(const Resumption& resumption) {
    Resumption copy = resumption;
    Json json = packed_record(plain_fields(copy));
    json["checkpoint"] = packed(copy.checkpoint);
    return json;
}

Resumption unpacked_resumption(const Json& json) {
    Resumption resumption{unpacked_checkpoint(json.at("checkpoint"))};
    unpack_record(json, plain_fields(resumption));
    return resumption;
}

} // namespace roadloom
