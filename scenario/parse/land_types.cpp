#include "scenario/parse/land_types.hpp"
#include "base/text.hpp"
#include "base/vector.hpp"
#include "scenario/parse/sections.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <limits>

namespace roadloom {
namespace {

constexpr Range share_limits{0, 1};
constexpr Range spacing_limits{1, 1000};    // m
constexpr Range frontage_limits{4, 25};     // m
constexpr Range parcel_limits{8, 2000};     // m
constexpr Range distance_limits{0, 100000}; // m
constexpr Range size_limits{0.1, 2 * largest_footprint_radius};

/// One colour or a list of them.
std::vector<Colour> read_colours(const YamlValue& value, Colour fallback) {
    std::vector<Colour> colours;
    if (value.is_empty())
        value.error("needs a colour such as 5f8a3c; a '#' before it starts a comment unless it is in quotes");
    else
        for (const YamlValue& item : value.one_or_more())
            colours.push_back(read_colour(item).value_or(fallback));
    return colours.empty() ? std::vector{fallback} : colours;
}

/// One name, a list of equally likely names, or names with their weights.
std::vector<Share> read_shares(const YamlValue& value, const Words& names, std::string_view what) {
    if (value.is_empty()) {
        value.error(fmt::format("needs at least one {}", what));
        return {};
    }
    const bool weighted = value.is_map();
    std::vector<Share> shares;
    double total = 0;
    for (const YamlValue& item : weighted ? value.entries() : value.one_or_more()) {
        const auto name = weighted ? item.key() : item.text();
        if (!name)
            continue;
        const auto found = std::ranges::find(names, *name);
        if (found == names.end()) {
            const auto message = fmt::format("unknown {} {}{}", what, in_quotes(*name), spelling_hint(*name, names));
            weighted ? item.key_error(message) : item.error(message);
        }
        total += weighted ? item.quantity(Dimension::number, {0, 1e6}).value_or(1) : 1;
        shares.push_back({static_cast<std::size_t>(found - names.begin()), total});
    }
    if (total == 0 && !shares.empty())
        value.error("needs a weight above 0");
    for (Share& share : shares)
        share.up_to /= total;
    return shares;
}

std::shared_ptr<const Model> read_model(const YamlValue& value, ScenarioFiles& files,
                                        const std::filesystem::path& folder) {
    const std::filesystem::path path = value ? read_path(value, folder) : std::filesystem::path();
    if (path.empty())
        return nullptr;
    if (const auto why = files.why_missing(path))
        value.error(*why);
    return files.model(path);
}

ObjectKind read_kind(const YamlValue& entry, ScenarioFiles& files, const std::filesystem::path& folder) {
    const YamlMap map =
        entry.map({"shape", "length", "width", "height", "colour", "trim_colour", "model", "steepest", "shops"});
    ObjectKind kind{.name = entry.key()};
    if (const std::string name = lower_case(kind.name); name == "sign" || name == "model")
        entry.key_error(fmt::format("the name {} is built in; choose another", in_quotes(kind.name)));

    const auto shape = map.required("shape").keyword<Shape>(
        {"conifer", "pine", "broadleaf", "birch", "bush", "hedge", "house", "barn", "block"});
    kind.shape = shape.value_or(Shape::bush);
    kind.width = map.required("width").interval(Dimension::length, size_limits).value_or(Range{});
    kind.height = map.required("height").interval(Dimension::length, {0.1, 200}).value_or(Range{});
    kind.length = kind.width;
    if (!is_round(kind.shape)) {
        kind.length = map.required("length").interval(Dimension::length, size_limits).value_or(Range{});
        if (norm({kind.length.high, kind.width.high}) > size_limits.high)
            map["length"].error(fmt::format("with its width, the footprint's diagonal is over {} m", size_limits.high));
    } else if (shape) {
        map["length"].error("a round shape has only a width");
    }

    const bool building = kind.shape == Shape::house || kind.shape == Shape::barn || kind.shape == Shape::block;
    kind.colours = read_colours(map["colour"], building ? Colour{228, 220, 200} : Colour{70, 110, 50});
    kind.trim_colours = read_colours(map["trim_colour"], building ? Colour{150, 70, 50} : Colour{84, 64, 46});
    kind.model = read_model(map["model"], files, folder);
    kind.steepest =
        map["steepest"].quantity(Dimension::number, {0, 10}).value_or(building && kind.shape != Shape::block ? 0.2 : 1);
    kind.shops = map["shops"].quantity(Dimension::number, share_limits).value_or(0);
    if (shape && *shape != Shape::block)
        map["shops"].error("has an effect only with shape: block");
    return kind;
}

/// Reports the keys that mean nothing under a planting's pattern.
void refuse_idle_keys(const YamlMap& map, Pattern pattern) {
    const auto refuse_unless = [&](bool used, std::string_view key, std::string_view where) {
        if (!used)
            map[key].error(fmt::format("has an effect only with {}", where));
    };
    refuse_unless(pattern == Pattern::scatter, "thinning", "place: scatter");
    refuse_unless(pattern == Pattern::rows, "row_spacing", "place: rows");
    refuse_unless(pattern == Pattern::single, "along", "place: single");
    refuse_unless(pattern != Pattern::single, "spacing", "more than a single object");
    refuse_unless(pattern != Pattern::terrace, "heading", "a place other than terrace, whose houses face the road");
}

/// A terrace's houses take the form of their plots.
void check_terrace(const YamlMap& map, const Planting& planting, const std::vector<ObjectKind>& kinds) {
    for (const Share& share : planting.kinds)
        if (share.index < kinds.size() && (kinds[share.index].shape != Shape::block || kinds[share.index].model))
            map["kind"].error(fmt::format("a terrace needs kinds with shape: block and no model, and {} is not one",
                                          in_quotes(kinds[share.index].name)));
    if (!frontage_limits.contains(planting.spacing) && map["spacing"])
        map["spacing"].error(fmt::format("a terrace's houses are {} to {} m long; the nearest is {} m",
                                         frontage_limits.low, frontage_limits.high,
                                         frontage_limits.clamp(planting.spacing)));
}

std::optional<StreetLighting> read_lamps(const YamlValue& value) {
    if (!value)
        return std::nullopt;
    const YamlMap map = value.map({"spacing", "height", "colour"});
    StreetLighting lamps;
    lamps.spacing = map["spacing"].quantity(Dimension::length, {10, 1000}).value_or(lamps.spacing);
    lamps.height = map["height"].quantity(Dimension::length, {5, 20}).value_or(lamps.height);
    lamps.colour = read_colour(map["colour"]).value_or(lamps.colour);
    return lamps;
}

Planting read_planting(const YamlValue& item, const LandType& type, const Words& kinds) {
    const YamlMap map = item.map(
        {"place", "kind", "chance", "gaps", "spacing", "row_spacing", "thinning", "inset", "along", "heading"});
    const auto pattern =
        map.required("place").keyword<Pattern>({"scatter", "rows", "back", "side", "front", "single", "terrace"});
    Planting planting;
    if (pattern) {
        planting.pattern = *pattern;
        refuse_idle_keys(map, *pattern);
        if (*pattern != Pattern::single)
            planting.spacing = map.required("spacing").quantity(Dimension::length, spacing_limits).value_or(1);
    }
    planting.kinds = read_shares(map.required("kind"), kinds, "kind of object");
    planting.chance = map["chance"].quantity(Dimension::number, share_limits).value_or(1);
    planting.gaps = map["gaps"].quantity(Dimension::number, share_limits).value_or(0);
    planting.row_spacing = map["row_spacing"].quantity(Dimension::length, spacing_limits).value_or(planting.spacing);
    planting.thinning = map["thinning"].quantity(Dimension::length, {1, distance_limits.high}).value_or(0);
    planting.inset = map["inset"].interval(Dimension::length, {0, parcel_limits.high}).value_or(Range{1, 1});
    planting.along = map["along"].interval(Dimension::number, share_limits).value_or(planting.along);
    planting.heading = map["heading"].quantity(Dimension::angle, {-2 * pi, 2 * pi}).value_or(0);
    if (pattern == Pattern::terrace)
        check_terrace(map, planting, type.kinds);
    return planting;
}

ParcelUse read_use(const YamlValue& entry, const LandType& type, const Words& kinds) {
    const YamlMap map = entry.map({"surface", "crop", "colour", "objects"});
    ParcelUse use{.name = entry.key()};
    use.surface =
        map["surface"].keyword<Surface>({"asphalt", "pavement", "grass", "field", "forest"}).value_or(Surface::grass);
    use.crop =
        map["crop"].keyword<Crop>({"none", "grain", "maize", "rapeseed", "ploughed", "hay"}).value_or(Crop::none);
    use.colours = read_colours(map["colour"], Cover{}.colour);
    for (const YamlValue& item : map["objects"].items())
        use.plantings.push_back(read_planting(item, type, kinds));
    return use;
}

/// A belt that starts `from` m from the road.
Belt read_belt(const YamlValue& item, const Words& uses, double from, bool last) {
    const YamlMap map = item.map({"to", "length", "depth", "parcels"});
    Belt belt{.d = {from, std::numeric_limits<double>::infinity()}};
    if (last) {
        map["to"].error("the last belt has no end; leave this out, or add a belt after it");
    } else {
        const auto to = map.required("to").quantity(Dimension::length, distance_limits);
        if (to && *to <= from)
            map["to"].error(fmt::format("must be more than {} m, where this belt starts", from));
        belt.d.high = to.value_or(from);
    }
    belt.parcel_length = map["length"].quantity(Dimension::length, parcel_limits).value_or(100);
    belt.parcel_depth = map["depth"].quantity(Dimension::length, parcel_limits).value_or(100);
    belt.uses = read_shares(map.required("parcels"), uses, "parcel");
    return belt;
}

} // namespace

std::optional<Colour> read_colour(const YamlValue& value) {
    const auto text = value.text();
    if (!text)
        return std::nullopt;
    std::string_view digits = trimmed(*text);
    digits.remove_prefix(digits.starts_with('#') ? 1 : 0);
    std::uint32_t rgb = 0;
    const char* const end = digits.data() + digits.size();
    if (digits.size() == 6 && std::from_chars(digits.data(), end, rgb, 16).ptr == end)
        return Colour{static_cast<std::uint8_t>(rgb >> 16), static_cast<std::uint8_t>(rgb >> 8),
                      static_cast<std::uint8_t>(rgb)};
    value.error(fmt::format("expected six hexadecimal digits such as 5f8a3c, but found {}", in_quotes(*text)));
    return std::nullopt;
}

std::shared_ptr<const LandType> read_land_type(ScenarioFiles& files, const std::filesystem::path& file,
                                               std::vector<Diagnostic>& diagnostics) {
    const std::size_t known = diagnostics.size();
    const YamlMap map =
        read_yaml(files, file, diagnostics).map({"kinds", "parcels", "belts", "wobble", "wobble_length", "lamps"});
    auto type = std::make_shared<LandType>();
    type->wobble = map["wobble"].quantity(Dimension::length, {0, 100}).value_or(0);
    type->wobble_length = map["wobble_length"].quantity(Dimension::length, {10, 10000}).value_or(type->wobble_length);
    type->lamps = read_lamps(map["lamps"]);

    for (const YamlValue& entry : map["kinds"].at_most(limits::most_land_entries, "kinds").entries())
        type->kinds.push_back(read_kind(entry, files, file.parent_path()));

    const Words kinds = object_kinds(*type);
    Words uses;
    for (const YamlValue& entry : map.required("parcels").at_most(limits::most_land_entries, "parcels").entries()) {
        type->uses.push_back(read_use(entry, *type, kinds));
        uses.push_back(entry.key());
    }

    const std::vector<YamlValue> belts = map.required("belts").at_most(limits::most_land_entries, "belts").items();
    if (map["belts"].is_empty())
        map["belts"].error("needs at least one belt");
    for (const YamlValue& item : belts)
        type->belts.push_back(
            read_belt(item, uses, type->belts.empty() ? 0 : type->belts.back().d.high, &item == &belts.back()));

    const auto is_error = [](const Diagnostic& diagnostic) { return diagnostic.severity == Severity::error; };
    const bool faulty = std::ranges::any_of(std::span(diagnostics).subspan(known), is_error);
    return faulty ? nullptr : type;
}

} // namespace roadloom
