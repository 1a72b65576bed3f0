#include "scenario/parse/countries.hpp"

#include "base/text.hpp"
#include "scenario/parse/sections.hpp"
#include "scenario/parse/sign_faces.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace roadloom {
namespace {

constexpr int longest_lineage = 8; // of files that extend each other
constexpr std::size_t most_country_entries = 1000;
constexpr Range sign_sizes{0.1, 20};   // m
constexpr Range line_widths{0.05, 1};  // m
constexpr Range dash_lengths{0.3, 50}; // m
constexpr double most_oblong = 16;     // of a sign's longer side to its shorter

/// What a country's file and those that it extends have said so far.
struct CountryDraft {
    ScenarioFiles& files;
    std::vector<Diagnostic>& diagnostics;
    Country country{};
    CountryEntries colours{};
    CountryEntries symbols{};
    CountryEntries signs{};
    CountryEntries directions{};
};

void take_quantity(const YamlValue& value, Dimension dimension, Range limits, double& field) {
    field = value.quantity(dimension, limits).value_or(field);
}

void read_signal_sequence(const YamlValue& value, SignalSequence& sequence) {
    const YamlMap map = value.map({"red_amber", "amber", "all_red"});
    take_quantity(map["red_amber"], Dimension::time, {0, 5}, sequence.red_amber);
    take_quantity(map["amber"], Dimension::time, {1, 10}, sequence.amber);
    take_quantity(map["all_red"], Dimension::time, {0, 10}, sequence.all_red);
}

void read_line_measures(const YamlValue& value, LineMeasures& measures) {
    const YamlMap map = value.map({"dash", "gap", "width", "edge_width"});
    take_quantity(map["dash"], Dimension::length, dash_lengths, measures.dash);
    take_quantity(map["gap"], Dimension::length, dash_lengths, measures.gap);
    take_quantity(map["width"], Dimension::length, line_widths, measures.width);
    take_quantity(map["edge_width"], Dimension::length, line_widths, measures.edge_width);
}

void read_country_markings(const YamlValue& value, CountryMarkings& markings) {
    const YamlMap map = value.map({"urban", "rural", "motorway", "centre", "lane", "edge", "inner_edge", "works"});
    for (std::size_t kind = 0; const char* key : {"urban", "rural", "motorway"})
        read_line_measures(map[key], markings.measures.at(kind++));
    const Words colours(mark_colour_names.begin(), mark_colour_names.end());
    for (const auto& [key, colour] : {std::pair{"centre", &markings.centre}, std::pair{"lane", &markings.lane},
                                      std::pair{"edge", &markings.edge}, std::pair{"inner_edge", &markings.inner_edge}})
        *colour = map[key].keyword<MarkColour>(colours).value_or(*colour);
    if (map["works"])
        markings.works = map["works"].is_word("usual") ? std::nullopt : map["works"].keyword<MarkColour>(colours);
}

void read_country_code(const YamlValue& value, std::string& code) {
    const std::optional<std::string> text = value.text();
    if (!text)
        return;
    code = upper_case(*text);
    if (code.size() != 2 || !std::ranges::all_of(code, [](char letter) { return letter >= 'A' && letter <= 'Z'; }))
        value.error(fmt::format("expected the two letters of ISO 3166, such as DE, but found {}", in_quotes(*text)));
}

/// Empty after a fault.
std::filesystem::path country_file(const YamlValue& name, const std::filesystem::path& folder, ScenarioFiles& files) {
    const std::string text = read_name(name).value;
    if (text.find_first_of("./\\") != std::string::npos) {
        const std::filesystem::path file = read_path(name, folder);
        const std::optional<std::string> why = files.why_missing(file);
        if (why)
            name.error(*why);
        return why ? std::filesystem::path() : file;
    }
    Words names;
    for (const std::filesystem::path& file : files.built_in("countries")) {
        if (lower_case(file.stem().string()) == lower_case(text))
            return file;
        names.push_back(file.stem().string());
    }
    if (!text.empty())
        name.error(fmt::format("unknown country {}; expected {}, or the path of a YAML file", in_quotes(text),
                               fmt::join(names, ", ")));
    return {};
}

/// False where it, or one that it extends, could not be read.
bool add_country_file(CountryDraft& draft, const std::filesystem::path& file, int depth = 1) {
    const YamlMap top = read_yaml(draft.files, file, draft.diagnostics)
                            .map({"extends", "code", "drive_on", "speed_unit", "signals", "markings", "colours",
                                  "symbols", "signs", "directions"});
    if (!top)
        return false;
    if (const YamlValue base = top["extends"]) {
        if (depth == longest_lineage)
            base.error(fmt::format("{} files may extend each other at most; do they form a ring?", longest_lineage));
        const std::filesystem::path other = country_file(base, file.parent_path(), draft.files);
        if (depth == longest_lineage || other.empty() || !add_country_file(draft, other, depth + 1))
            return false;
    }
    Country& country = draft.country;
    read_country_code(top["code"], country.code);
    country.drive_on = top["drive_on"].keyword<Side>({"left", "right"}).value_or(country.drive_on);
    if (const auto unit = top["speed_unit"].keyword({"km/h", "mph"}))
        country.speed_unit = *unit == 0 ? SpeedUnit::km_h : SpeedUnit::mph;
    read_signal_sequence(top["signals"], country.signals);
    read_country_markings(top["markings"], country.markings);
    for (const auto& [key, entries] : {std::pair{"colours", &draft.colours}, std::pair{"symbols", &draft.symbols},
                                       std::pair{"signs", &draft.signs}, std::pair{"directions", &draft.directions}})
        for (const YamlValue& entry : top[key].at_most(most_country_entries, key).entries())
            (*entries)[entry.key()] = {entry, file, country.code};
    return true;
}

SignCode read_sign_code(const YamlMap& map, const CountryEntry& entry) {
    return {entry.code, map["code"].text().value_or("-1"), map["subtype"].text().value_or("-1")};
}

/// [width, height], or one length for both.
Vec2 read_sign_size(const YamlValue& value) {
    const std::vector<YamlValue> sides = value.is_list() ? value.tuple({"width", "height"}) : std::vector{value, value};
    const Vec2 size{sides[0].quantity(Dimension::length, sign_sizes).value_or(SignDesign().size.x),
                    sides[1].quantity(Dimension::length, sign_sizes).value_or(SignDesign().size.y)};
    if (std::max(size.x / size.y, size.y / size.x) > most_oblong)
        value.error(fmt::format("one side may be {:g} times the other at most", most_oblong));
    return size;
}

SignDesign read_sign_design(const std::string& name, const CountryEntry& entry, FaceReader& faces) {
    if (!is_name(name))
        entry.value.key_error(
            fmt::format("a sign cannot be called {}: a name has only letters, digits and '_'", in_quotes(name)));
    if (entry.value.is_word("none"))
        return {.name = name};
    const YamlMap map = entry.value.map({"code", "subtype", "size", "face"});
    if (map["face"].is_empty())
        map["face"].error("needs a step, such as {disc: 1, colour: red}");
    return {name, read_sign_code(map, entry), read_sign_size(map["size"]),
            faces.parts(map.required("face"), entry.file)};
}

Country finished_country(CountryDraft& draft) {
    Country country = draft.country;
    FaceReader faces(draft.colours, draft.symbols, draft.files);
    for (const auto& [name, entry] : draft.signs)
        country.signs[name] = std::make_shared<const SignDesign>(read_sign_design(name, entry, faces));
    for (const auto& [name, entry] : draft.directions) {
        const YamlMap map = entry.value.map({"ground", "lettering", "code", "subtype"});
        country.directions[name] = {faces.ink(map.required("ground")).value_or(Ink{}),
                                    faces.ink(map.required("lettering")).value_or(Ink{}), read_sign_code(map, entry)};
    }
    return country;
}

/// The signs that Roadloom puts up by itself, and that the country does not name.
Words missing_signs(const Country& country) {
    Words missing;
    for (std::size_t index = 0; index < sign_kind_names.size(); ++index)
        if (const auto kind = static_cast<SignKind>(index);
            kind != SignKind::text && kind != SignKind::direction && !country.signs.contains(design_name(kind)))
            missing.push_back(design_name(kind));
    return missing;
}

/// Nothing where a file could not be read.
std::optional<Country> country_in(const std::filesystem::path& file, ScenarioFiles& files,
                                  std::vector<Diagnostic>& diagnostics) {
    CountryDraft draft{files, diagnostics};
    if (!add_country_file(draft, "tables/sign_symbols.yaml") || !add_country_file(draft, file))
        return std::nullopt;
    draft.country.name = file.stem().string();
    return finished_country(draft);
}

} // namespace

std::shared_ptr<const Country> read_country(const YamlValue& name, const std::filesystem::path& folder,
                                            ScenarioFiles& files, std::vector<Diagnostic>& diagnostics) {
    const std::size_t known = error_count(diagnostics);
    const std::filesystem::path file = country_file(name, folder, files);
    std::optional<Country> country = file.empty() ? std::nullopt : country_in(file, files, diagnostics);
    if (!country || error_count(diagnostics) > known)
        return nullptr;
    if (const Words missing = missing_signs(*country); !missing.empty()) {
        name.error(fmt::format("{} lacks the signs {}; give each a face or 'none', or begin it with 'extends: germany'",
                               in_quotes(file.filename().string()), fmt::join(missing, ", ")));
        return nullptr;
    }
    return std::make_shared<const Country>(std::move(*country));
}

std::shared_ptr<const Country> unnamed_country(ScenarioFiles& files) {
    std::vector<Diagnostic> faults;
    std::optional<Country> germany = country_in("countries/germany.yaml", files, faults);
    if (!germany || has_error(faults))
        throw refusal_of(std::move(faults));
    return std::make_shared<const Country>(
        Country{.signs = std::move(germany->signs), .directions = std::move(germany->directions)});
}

} // namespace roadloom
