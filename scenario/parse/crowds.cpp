#include "scenario/parse/sections.hpp"

namespace roadloom {
namespace {

/// Of what would be read as a far smaller number than was meant.
const char* doubt_about(const YamlValue& value, NodeParameter::Target target) {
    const std::string text = value.as_text().value_or("");
    if (text.ends_with('%') || text.ends_with("/km"))
        return "write a plain number: people and herds per km, or birds in view";
    const bool is_fraction = text.find_first_not_of("0123456789.") == text.npos && text.find('.') != text.npos;
    if (target == NodeParameter::Target::birds && is_fraction && !text.ends_with(".0"))
        return "write a whole number, with no separator between thousands";
    return nullptr;
}

} // namespace

CrowdDescription read_crowds(const YamlValue& value, CrowdDescription otherwise, NumberReader& numbers) {
    if (!value)
        return otherwise;
    if (value.is_empty() || value.is_word("none"))
        return {};
    const YamlMap map = value.map({"pedestrians", "birds", "herds"});
    const auto read = [&](std::string_view key, double& number, double most, NodeParameter::Target target) {
        if (!map[key])
            return;
        if (const char* doubt = doubt_about(map[key], target))
            return map[key].error(doubt);
        std::erase_if(otherwise.formulas, [&](const NodeParameter& formula) { return formula.target == target; });
        number = numbers.of_node(map[key], Dimension::number, {0, most}, target).value_or(0);
    };
    read("pedestrians", otherwise.mix.pedestrians, 1000, NodeParameter::Target::pedestrians);
    read("birds", otherwise.mix.birds, 100'000, NodeParameter::Target::birds);
    read("herds", otherwise.mix.herds, 20, NodeParameter::Target::herds);
    for (NodeParameter& formula : numbers.take())
        otherwise.formulas.push_back(std::move(formula));
    return otherwise;
}

} // namespace roadloom
