// The language in which a country's file draws its signs.
#pragma once

#include "network/roads/sign_design.hpp"
#include "scenario/yaml/yaml.hpp"

#include <map>

namespace roadloom {

/// A value of a country's file, and that file. It is read only when all files that extend it have had their say.
struct CountryEntry {
    YamlValue value;
    std::filesystem::path file;
    std::string code; ///< of that file's country
};

using CountryEntries = std::map<std::string, CountryEntry>;

class FaceReader {
public:
    /// All must outlive it.
    FaceReader(const CountryEntries& colours, const CountryEntries& symbols, ScenarioFiles& files)
        : colours_(colours), symbols_(symbols), files_(files) {}

    /// A name under `colours`, or six hexadecimal digits. Nothing where it is absent, or after a fault.
    std::optional<Ink> ink(const YamlValue& value) const;
    /// From a list of steps in that file.
    std::vector<FacePart> parts(const YamlValue& steps, const std::filesystem::path& file);

private:
    /// What a step takes over from the symbols that it lies in.
    struct Pen {
        Vec2 origin;
        Vec2 x{1, 0};
        Vec2 y{0, 1};
        Ink ink{};
        int depth = 0;

        Vec2 at(Vec2 point) const { return origin + point.x * x + point.y * y; }
    };

    Pen moved(Pen pen, const YamlMap& step) const;
    void draw(const YamlValue& steps, const std::filesystem::path& file, const Pen& pen);
    void draw_symbol(const YamlValue& name, Pen pen);
    void draw_text(const YamlMap& step, const Pen& pen);
    void draw_picture(const YamlValue& name, const std::filesystem::path& file);

    const CountryEntries& colours_;
    const CountryEntries& symbols_;
    ScenarioFiles& files_;
    std::vector<FacePart> parts_;
    std::size_t steps_ = 0; // of this face
};

/// The keys of a map.
template <typename Map>
Words names_in(const Map& map) {
    Words names;
    for (const auto& entry : map)
        names.push_back(entry.first);
    return names;
}

} // namespace roadloom
