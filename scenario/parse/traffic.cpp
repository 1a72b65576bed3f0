// Ambient traffic and crowds, of the whole scenario or of one node.
#include "scenario/parse/sections.hpp"

namespace roadloom {
namespace {

constexpr double jam_density = 135; ///< vehicles per km of lane; a greater density draws a warning

/// A node's own value replaces the scenario's formula too.
void drop_formula(const KeyValue& value, std::vector<NodeParameter>& formulas) {
    std::erase_if(formulas, [&](const NodeParameter& formula) { return formula.target == value.form.target; });
}

void read_density(const KeyValue& value, TrafficDescription& traffic) {
    drop_formula(value, traffic.formulas);
    if (!value.reading.numbers.is_formula(value) &&
        value.as_text().value_or("").find_first_of("/%") != std::string::npos)
        value.error("give the vehicles per km of lane as a bare number, such as 12");
    else if (read_value(value, traffic.mix.density) && traffic.mix.density > jam_density)
        value.warning("only about 130 vehicles fit into a km of lane, so there will be no more");
}

void read_trucks(const KeyValue& value, TrafficDescription& traffic) {
    constexpr Range any_share{0, 1e9}; // one above 1 has a message of its own
    drop_formula(value, traffic.formulas);
    if (value.reading.numbers.is_formula(value)) {
        read_value(value, traffic.mix.trucks);
    } else if (const auto share = value.quantity(Dimension::number, any_share)) {
        traffic.mix.trucks = *share;
        if (*share > 1)
            value.error("a share is at most 100 %; write it as 15% or 0.15");
    }
}

/// Refuses what would be read as a far smaller number than was meant.
auto crowd_number(double CrowdMix::*member) {
    return [member](const KeyValue& value, CrowdDescription& crowds) {
        const std::string text = value.as_text().value_or("");
        const bool is_fraction = text.find_first_not_of("0123456789.") == text.npos && text.find('.') != text.npos;
        if (text.ends_with('%') || text.ends_with("/km"))
            return value.error("write a plain number: people and herds per km, or birds in view");
        if (member == &CrowdMix::birds && is_fraction && !text.ends_with(".0"))
            return value.error("write a whole number, with no separator between thousands");
        drop_formula(value, crowds.formulas);
        crowds.mix.*member = value.as<double>().value_or(0);
    };
}

} // namespace

const KeyTable<TrafficDescription> traffic_keys{{"density",
                                                 or_formula(a_number({0, 200}), NodeParameter::Target::density),
                                                 read_density, "0", "Vehicles per km of lane"},
                                                {"trucks", or_formula(a_number({0, 1}), NodeParameter::Target::trucks),
                                                 read_trucks, "10 %", "The share of trucks"}};

const KeyTable<FollowingChange> following_keys{
    {"model", one_of({"idm", "mcgregor"}), &FollowingChange::model, "", "How vehicles follow each other; idm at first"},
    {"stopping_distance", a_length({10, 300}), &FollowingChange::stopping_distance, "",
     "The gaps grow with it; 27 m at first"}};

const KeyTable<CrowdDescription> crowd_keys{{"pedestrians",
                                             or_formula(a_number({0, 1000}), NodeParameter::Target::pedestrians),
                                             crowd_number(&CrowdMix::pedestrians), "0", "Per km of pavement"},
                                            {"birds", or_formula(a_number({0, 100'000}), NodeParameter::Target::birds),
                                             crowd_number(&CrowdMix::birds), "0", "In view, over fields and woods"},
                                            {"herds", or_formula(a_number({0, 20}), NodeParameter::Target::herds),
                                             crowd_number(&CrowdMix::herds), "0", "Per km of road"}};

void read_traffic(const KeyValue& value, TrafficDescription& traffic, Following* following) {
    if (value.is_empty() || value.is_word("none")) {
        traffic.mix.density = 0;
        traffic.formulas.clear();
        return;
    }
    const YamlMap map =
        value.map(following != nullptr ? names_of({&traffic_keys, &following_keys}) : traffic_keys.names());
    if (FollowingChange change; following != nullptr) {
        following_keys.read(map, change, value.reading);
        *following = change.applied_to(*following);
    }
    traffic_keys.read(map, traffic, value.reading);
    const std::vector<NodeParameter> own = value.reading.numbers.take();
    traffic.formulas.insert(traffic.formulas.begin(), own.begin(), own.end());
}

void read_crowds(const KeyValue& value, CrowdDescription& crowds) {
    if (value.is_empty() || value.is_word("none")) {
        crowds = {};
        return;
    }
    crowd_keys.read(value, crowds, value.reading);
    std::ranges::move(value.reading.numbers.take(), std::back_inserter(crowds.formulas));
}

} // namespace roadloom
