#include "network/reading/parse/sections.hpp"

namespace roadloom {

CrowdDescription read_crowds(const YamlValue& value, CrowdDescription otherwise, NumberReader& numbers) {
    if (!value)
        return otherwise;
    if (value.is_empty() || value.is_word("none"))
        return {};
    const YamlMap map = value.map({"pedestrians", "birds", "herds"});
    const auto read = [&](std::string_view key, double& number, double most, NodeParameter::Target target) {
        if (!map[key])
            return;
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
