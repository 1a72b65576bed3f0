#include "scenario/model/limits.hpp"
#include "scenario/parse/sections.hpp"

namespace roadloom {
namespace {

AlternativeDescription read_alternative(const YamlMap& map) {
    return {read_name(map.required("to")), read_optional_name(map["when"]),
            read_given(map["weight"], Dimension::number, {0, 1e9})};
}

std::vector<AlternativeDescription> read_alternatives(const YamlValue& value) {
    if (value.is_empty()) {
        value.error("name the port that follows, as in 'node.BEGIN'; a port that nothing names is a dead end");
        return {};
    }
    value.at_most(limits::most_alternatives, "alternatives at a port");
    std::vector<AlternativeDescription> alternatives;
    for (const YamlValue& item : value.is_list() ? value.items() : std::vector{value})
        alternatives.push_back(item.is_map() ? read_alternative(item.map({"to", "when", "weight"}))
                                             : AlternativeDescription{read_name(item)});
    return alternatives;
}

} // namespace

ConnectionDescription read_connection(const YamlValue& entry) {
    ConnectionDescription connection{.from = {entry.key(), entry.key_source()}};
    if (!entry.is_map()) {
        connection.alternatives = read_alternatives(entry);
        return connection;
    }
    const YamlMap map = entry.map({"choose", "among", "to", "when", "weight"});
    if (!map["choose"] && !map["among"]) {
        connection.alternatives = {read_alternative(map)};
        return connection;
    }
    for (const char* key : {"to", "when", "weight"})
        map[key].error("this belongs to one of the alternatives under 'among'");
    // After a fault, random is the choice that draws no further warning.
    connection.choose = map["choose"]
                            .keyword<Choose>({"first", "random", "cycle", "shuffle", "latin_square"})
                            .value_or(map["choose"] ? Choose::random : Choose::first);
    connection.alternatives = read_alternatives(map.required("among"));
    return connection;
}

} // namespace roadloom
