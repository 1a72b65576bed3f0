#include "scenario/parse/sections.hpp"

namespace roadloom {
namespace {

std::vector<AlternativeDescription> read_alternatives(const YamlValue& value, ScenarioReading& reading) {
    if (value.is_empty()) {
        value.error("name the port that follows, as in 'node.BEGIN'; a port that nothing names is a dead end");
        return {};
    }
    std::vector<AlternativeDescription> alternatives;
    for (const YamlValue& item : value.at_most(limits::most_alternatives, "alternatives at a port").one_or_more()) {
        AlternativeDescription& alternative = alternatives.emplace_back(alternative_keys.defaults());
        if (item.is_map())
            alternative_keys.read(item, alternative, reading);
        else
            alternative.to = read_name(item);
    }
    return alternatives;
}

void read_among(const KeyValue& value, ConnectionDescription& connection) {
    connection.alternatives = read_alternatives(value, value.reading);
}

void read_choose(const KeyValue& value, ConnectionDescription& connection) {
    connection.choose = value.as<Choose>().value_or(Choose::random); // after a fault, random draws no further warning
}

} // namespace

const KeyTable<AlternativeDescription> alternative_keys{
    {"to", a_string, &AlternativeDescription::to, required, "The port that follows, as node.PORT"},
    {"when", an_expression, &AlternativeDescription::when, "", "It is passed over while this does not hold"},
    {"weight", a_number({0, 1e9}), &AlternativeDescription::weight, "", "Under choose: random. It is 1 unless given."}};

const KeyTable<ConnectionDescription> choice_keys{
    {"choose", one_of({"first", "random", "cycle", "shuffle", "latin_square"}), read_choose, "first",
     "How one alternative is picked"},
    {"per", one_of({"study", "participant"}), &ConnectionDescription::per, "",
     "Whether shuffle and random draw the same for the whole study, as by default, or anew for each participant"},
    {"among", list_of(any_of({a_string, section_of({&alternative_keys})})), read_among, required, "The alternatives"}};

ConnectionDescription read_connection(const YamlValue& entry, ScenarioReading& reading) {
    ConnectionDescription connection = choice_keys.defaults();
    connection.from = {entry.key(), entry.key_source()};
    if (!entry.is_map()) {
        connection.alternatives = read_alternatives(entry, reading);
        return connection;
    }
    const YamlMap map = entry.map(names_of({&choice_keys, &alternative_keys}));
    if (!map["choose"] && !map["among"] && !map["per"]) {
        alternative_keys.read(map, connection.alternatives.emplace_back(alternative_keys.defaults()), reading);
        return connection;
    }
    for (const std::string& key : alternative_keys.names())
        map[key].error("this belongs to one of the alternatives under 'among'");
    choice_keys.read(map, connection, reading);
    return connection;
}

} // namespace roadloom
