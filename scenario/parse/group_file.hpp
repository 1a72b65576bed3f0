// Reads a group's file for one use, and adds its members, connections and rules to the scenario.
#pragma once

#include "scenario/parse/sections.hpp"
#include "scenario/yaml/substitution.hpp"

namespace roadloom {

using YamlPart = std::shared_ptr<const YamlNode>;

/// Where a group is used.
struct GroupUse {
    std::filesystem::path file; ///< relative where it is built in
    YamlParameters parameters;
    std::vector<YamlValue> given;   ///< the entries that set them
    std::vector<YamlValue> members; ///< by name, the keys that each gets besides its own
    Source source;
};

/// Adds the nodes of one section, such as `courses`, as members of the group.
using MemberReader = void (*)(const YamlValue& section, const NodeDescription* group, Scenario& scenario,
                              ScenarioReading& reading);

/// A single word under `maps` or `groups` is the file.
YamlPart as_map_of_file(const YamlPart& value);

void read_group_use(NodeDescription& group, const GroupUse& use, Scenario& scenario, ScenarioReading& reading,
                    MemberReader add_members);

} // namespace roadloom
