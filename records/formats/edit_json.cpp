#include "records/formats/edit_json.hpp"

#include "records/formats/json_reading.hpp"

namespace roadloom {
namespace {

PersonalitySet personality_from(const Json& json) {
    PersonalitySet set;
    check_keys(json, "personality", fields_of(set).without({"event"}).names());
    set.vehicle = static_cast<std::uint32_t>(
        std::min<std::uint64_t>(whole_number_in(json.value("vehicle", Json()), "vehicle"), UINT32_MAX));
    for (const Field& trait : fields_of(set.personality))
        if (json.contains(trait.name))
            trait.set(std::clamp(number_in(json[trait.name], trait.name), -1e9, 1e9));
    return set;
}

} // namespace

Json json_of(const Edit& edit) {
    Json json = Json::object();
    for (const auto& [port, to] : edit.forces)
        json["force"][port] = or_null(to);
    for (const auto& [name, value] : edit.variables)
        json["set"][name] = value;
    if (edit.say)
        json["say"] = *edit.say;
    if (edit.mark)
        json["mark"] = *edit.mark;
    if (edit.pause)
        json["pause"] = *edit.pause;
    if (std::optional<PersonalitySet> set = edit.personality) {
        json["personality"]["vehicle"] = set->vehicle;
        for (const Field& trait : fields_of(set->personality))
            json["personality"][trait.name] = std::get<double>(trait.get()); // not rounded, so that the drive repeats
    }
    return json;
}

Edit edit_from(const Json& json, std::vector<std::string> other_keys) {
    other_keys.insert(other_keys.end(), {"force", "set", "say", "mark", "pause", "personality"});
    check_keys(json, "an edit", other_keys);
    Edit edit;
    if (json.contains("force"))
        for (const auto& [port, to] : object_in(json["force"], "force").items())
            edit.forces[port] = to.is_null() ? std::nullopt : std::optional(text_in(to, "the force for " + port));
    if (json.contains("set"))
        edit.variables = variables_in(json["set"]);
    if (json.contains("say"))
        edit.say = text_in(json["say"], "say");
    if (json.contains("mark"))
        edit.mark = text_in(json["mark"], "mark");
    if (json.contains("pause"))
        edit.pause = truth_in(json["pause"], "pause");
    if (json.contains("personality"))
        edit.personality = personality_from(json["personality"]);
    return edit;
}

Json json_of(const ComingChoice& choice) {
    return {{"piece", choice.piece},
            {"port", choice.port},
            {"to", choice.to},
            {"reason", choice.reason},
            {"alternatives", choice.alternatives},
            {"distance", rounded(choice.distance)},
            {"final_in", choice.final_in ? rounded(*choice.final_in) : Json()},
            {"forced", choice.is_forced}};
}

Json json_of(const EditOutcome& outcome) {
    Json fixed = Json::array();
    for (const auto& piece : outcome.fixed)
        fixed.push_back({{"piece", piece->id}, {"node", piece->node().name}});
    return {{"from_piece", outcome.from_piece},
            {"fixed", fixed},
            {"forced", json_list(outcome.forced)},
            {"warnings", outcome.warnings}};
}

} // namespace roadloom
