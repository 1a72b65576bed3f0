// What a country's signs, markings and lights are like. The defaults hold where a scenario names no country.
#pragma once

#include "network/roads/road_mark.hpp"
#include "network/roads/road_sign.hpp"

#include <map>

namespace roadloom {

/// s for which a light shows each aspect between red and green.
struct SignalSequence {
    double red_amber = 1; ///< 0 where red turns to green at once
    double amber = 3;
    double all_red = 4; ///< after amber, until the next lights begin to change
};

enum class RoadKind { urban, rural, motorway };

/// The lines on one kind of road, m.
struct LineMeasures {
    double dash = 4;
    double gap = 8;
    double width = 0.15;
    double edge_width = 0.15;
};

struct CountryMarkings {
    std::array<LineMeasures, 3> measures;                 ///< by RoadKind
    MarkColour centre = MarkColour::white;                ///< between opposing lanes
    MarkColour lane = MarkColour::white;                  ///< between lanes of one direction
    MarkColour edge = MarkColour::white;                  ///< on the side that traffic keeps to
    MarkColour inner_edge = MarkColour::white;            ///< on the other side of a carriageway
    std::optional<MarkColour> works = MarkColour::yellow; ///< nothing where work zones have the usual colours
};

/// The colours of a direction sign.
struct DirectionStyle {
    Ink ground{};
    Ink lettering{};
    SignCode code;
};

enum class SpeedUnit { either, km_h, mph };

struct Country {
    std::string name;
    std::string code = "DE"; ///< by ISO 3166
    Side drive_on = Side::right;
    SpeedUnit speed_unit = SpeedUnit::either;
    SignalSequence signals;
    CountryMarkings markings;
    std::map<std::string, std::shared_ptr<const SignDesign>, std::less<>> signs;
    std::map<std::string, DirectionStyle, std::less<>> directions;

    /// Null where it has none of that name.
    std::shared_ptr<const SignDesign> sign_named(std::string_view sign) const;
    /// The sign's own, else that of its kind. Null for a plain board with a text.
    std::shared_ptr<const SignDesign> design_of(const RoadSign& sign) const;
    /// Whether it puts up such signs at all.
    bool has(const RoadSign& sign) const;
    /// m wide and high.
    Vec2 size_of(const RoadSign& sign) const;
    SignCode code_of(const RoadSign& sign) const;

    /// The unit in which its signs give a speed of so many m/s: "km/h" or "mph".
    std::string_view unit_of(double speed) const;
    RoadSign limit_sign(double speed) const;
    /// m/s: the whole number of its unit that a sign would show.
    double signed_limit(double speed) const;
    /// What a map's signal shows. A country that is named also knows the codes of all its own signs.
    std::optional<RoadSign> face_of(const MapSignal& signal) const;
};

} // namespace roadloom
