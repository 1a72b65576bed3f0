// Fills in the preset that an actor's `type` names.
#include "base/text.hpp"
#include "scenario/parse/story_draft.hpp"
#include "scenario/yaml/substitution.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace roadloom {
namespace {

using PresetTree = std::shared_ptr<const YamlNode>;

constexpr std::size_t deepest_presets = 8;
constexpr std::size_t most_parts = 200;
const Words keys_for_all_parts{"only_if", "react_within"};
const Words keys_for_main_part{"colour", "model", "size", "lights", "clears", "careless", "do"};

PresetTree text_at(std::string text, const Source& source) {
    return std::make_shared<const YamlNode>(YamlNode{.line = source.line,
                                                     .column = source.column,
                                                     .text = std::move(text),
                                                     .file = std::make_shared<const std::string>(source.file)});
}

/// A key that the actor has left out is left out wherever the preset passes it on.
void drop_empty_entries(YamlNode& node) {
    if (node.kind == YamlNode::Kind::map)
        std::erase_if(node.children, [](const YamlChild& entry) {
            return entry.value->kind == YamlNode::Kind::text && !entry.value->quoted && entry.value->text.empty();
        });
}

class PresetExpansion {
public:
    PresetExpansion(const YamlValue& use, ScenarioReading& reading)
        : use_(use), source_(use.key_source()), reading_(reading) {}

    void expand(const std::string& name, const YamlValue& keys) {
        const std::vector<YamlValue> entries = keys.is_map() ? keys.entries() : std::vector<YamlValue>();
        const auto type =
            std::ranges::find(entries, "type", [](const YamlValue& each) { return lower_case(each.key()); });
        if (plain_.size() >= most_parts)
            throw InputError(fmt::format("an actor may have {} parts at most", most_parts), source_);
        if (type == entries.end())
            return plain_.push_back({name, use_.key(), keys, source_});
        const std::size_t known = reading_.diagnostics.size();
        const auto [preset_name, preset] = find_preset(*type);
        const YamlMap top = preset.map({"keys", "actor", "parts"});
        if (!top.required("actor"))
            return;
        const YamlParameters values = parameters(name, preset_name, top["keys"], keys, entries);
        if (has_error(std::span(reading_.diagnostics).subspan(known)))
            return;
        within_.push_back(preset_name);
        for (const YamlValue& part : top["parts"].entries())
            expand(name + "_" + part.key(), filled_in(part, values, entries, false));
        expand(name, filled_in(top["actor"], values, entries, true));
        within_.pop_back();
    }

    std::vector<PlainActor> take() { return std::move(plain_); }

private:
    /// A scenario's own hides a built-in one of its name, except within itself.
    std::pair<std::string, YamlValue> find_preset(const YamlValue& type) {
        Words names;
        std::vector<YamlValue> own;
        for (const YamlValue& preset : reading_.presets)
            if (std::ranges::count(within_, preset.key()) == 0) {
                names.push_back(preset.key());
                own.push_back(preset);
            }
        for (const std::filesystem::path& file : reading_.files.built_in("presets"))
            names.push_back(file.stem().string());
        if (within_.size() >= deepest_presets)
            type.error(fmt::format("presets may lie {} deep within each other at most", deepest_presets));
        const std::optional<std::size_t> index = within_.size() < deepest_presets ? type.keyword(names) : std::nullopt;
        if (!index)
            return {};
        if (*index < own.size())
            return {names[*index], own[*index].is_text()
                                       ? read_yaml(reading_.files, read_path(own[*index], reading_.scenario_folder),
                                                   reading_.diagnostics)
                                       : own[*index]};
        // What is built in counts as written at the use.
        const YamlValue file = read_yaml(reading_.files, "presets/" + names[*index] + ".yaml", reading_.diagnostics);
        const PresetTree at = text_at("", source_);
        return {names[*index], !file ? file : file.with_tree(mapped_tree(file.tree(), [&](YamlNode& node) {
                    std::tie(node.file, node.line, node.column) = std::tie(at->file, at->line, at->column);
                }))};
    }

    YamlParameters parameters(const std::string& name, const std::string& preset, const YamlValue& declared,
                              const YamlValue& use, const std::vector<YamlValue>& given) {
        const bool keeps_right = reading_.drive_on == Side::right;
        const YamlParameters built_in{{"name", text_at(name, source_)},
                                      {"drive_on", text_at(keeps_right ? "right" : "left", source_)},
                                      {"offside", text_at(keeps_right ? "left" : "right", source_)},
                                      {"inward", text_at(keeps_right ? "1" : "-1", source_)}};
        YamlParameters values = built_in;
        Words names;
        for (const YamlValue& key : declared.at_most(limits::most_group_entries, "keys").entries()) {
            names.push_back(key.key());
            const auto found = std::ranges::find(given, lower_case(key.key()),
                                                 [](const YamlValue& each) { return lower_case(each.key()); });
            if (found == given.end() && key.is_word("required"))
                use.error(fmt::format("the key '{}' is missing", key.key()));
            if (found != given.end() && found->is_text() && found->is_empty())
                found->error("needs a value");
            YamlNode value =
                found != given.end() ? *found->tree() : *substituted(key.tree(), built_in, reading_.diagnostics);
            if (found == given.end() && key.is_word("optional"))
                value.text.clear();
            value.given_as = value.given_as.empty() ? key.key() : value.given_as;
            values[key.key()] = std::make_shared<const YamlNode>(std::move(value));
        }
        refuse_other_keys(preset, names, given);
        return values;
    }

    static void refuse_other_keys(const std::string& preset, const Words& own, const std::vector<YamlValue>& given) {
        Words allowed = own;
        allowed.emplace_back("type");
        allowed.insert(allowed.end(), keys_for_all_parts.begin(), keys_for_all_parts.end());
        allowed.insert(allowed.end(), keys_for_main_part.begin(), keys_for_main_part.end());
        for (const YamlValue& entry : given) {
            if (std::ranges::count(allowed, lower_case(entry.key()), lower_case) > 0)
                continue;
            if (nearest_word(entry.key(), allowed) && std::ranges::count(actor_keys.names(), entry.key()) == 0)
                entry.key_error(
                    fmt::format("unknown key {}{}", in_quotes(entry.key()), spelling_hint(entry.key(), allowed)));
            else
                entry.key_error(fmt::format("{} does not go with an actor of type {}, whose own keys are {}",
                                            in_quotes(entry.key()), preset, fmt::join(own, ", ")));
        }
    }

    /// With the values of the preset's keys, and the actor's keys that any preset takes.
    YamlValue filled_in(const YamlValue& part, const YamlParameters& values, const std::vector<YamlValue>& given,
                        bool is_main) {
        YamlNode map = *mapped_tree(substituted(part.tree(), values, reading_.diagnostics), drop_empty_entries);
        for (const YamlValue& entry : given) {
            const std::string key = lower_case(entry.key());
            if (map.kind != YamlNode::Kind::map || values.contains(key) ||
                std::ranges::count(keys_for_all_parts, key) +
                        (is_main ? std::ranges::count(keys_for_main_part, key) : 0) ==
                    0)
                continue;
            std::erase_if(map.children, [&](const YamlChild& old) { return lower_case(old.key->text) == key; });
            map.children.push_back({text_at(key, entry.key_source()), entry.tree()});
        }
        return use_.with_tree(std::make_shared<const YamlNode>(std::move(map)));
    }

    YamlValue use_;
    Source source_;
    ScenarioReading& reading_;
    Words within_; // the presets that are being filled in, outermost first
    std::vector<PlainActor> plain_;
};

} // namespace

std::vector<PlainActor> expand_presets(const YamlValue& entry, ScenarioReading& reading) {
    PresetExpansion expansion(entry, reading);
    expansion.expand(entry.key(), entry);
    return expansion.take();
}

void read_presets(const KeyValue& value, Scenario& /*scenario*/) {
    value.reading.presets = value.at_most(limits::most_group_entries, "presets").entries();
    for (const YamlValue& preset : value.reading.presets)
        if (const auto why = preset.is_text() ? value.reading.files.why_missing(read_path(preset, value.reading.folder))
                                              : std::nullopt)
            preset.error(*why);
}

} // namespace roadloom
