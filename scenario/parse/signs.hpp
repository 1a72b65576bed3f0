// Signs and gantries, and the rules that set them.
#pragma once

#include "base/name_table.hpp"
#include "network/roads/direction_sign.hpp"
#include "scenario/model/parameter.hpp"

namespace roadloom {

struct SignPlaceDescription {
    Given<double> s;
    std::optional<Given<std::string>> road; ///< of a map
    std::optional<Given<std::string>> port; ///< of an area
    std::optional<Given<Facing>> towards;
    Source source;
};

enum class SignSide { near, far, both };

struct SignDescription {
    SignPlaceDescription place;
    std::vector<Given<std::string>> names;
    std::optional<Given<std::string>> text;
    std::vector<Direction> directions;
    std::optional<Given<std::string>> style;
    SignSide side = SignSide::near;
    bool is_overhead = false;

    explicit operator SignPlaceDescription&() { return place; }
};

/// An empty list or text stands for `none`, as does a limit of 0.
struct GantryFaceDescription {
    std::optional<Given<Parameter>> limit;
    std::optional<std::vector<Given<int>>> closed;
    std::optional<Given<std::string>> warning;
    std::optional<std::string> text;
};

struct GantryDescription {
    std::string name;
    SignPlaceDescription place;
    GantryFaceDescription face;
};

struct LaneSignsDescription {
    std::size_t count = 0;
    std::vector<Given<int>> lanes; ///< none where they are drawn
    double first = 0;              ///< m
    Range spacing;                 ///< m
    double shown_from = 0;         ///< m; this and the rest as in LaneSign
    double reference_begins = 0;
    double reference_takes = 0;
    Source source;
};

struct SignsDescription {
    std::optional<LaneSignsDescription> lane_signs;
    std::vector<SignDescription> signs;
    std::vector<GantryDescription> gantries;
};

struct GantryActionDescription {
    Given<std::string> node;
    std::vector<Given<std::string>> names; ///< none for all of the node's
    GantryFaceDescription face;
    bool is_blank = false;
};

struct SignActionDescription {
    std::vector<GantryActionDescription> gantries;
};

struct CountryDescription {
    bool is_named = false;
    std::shared_ptr<const Country> country; ///< null where it is not named, and after a fault
};

} // namespace roadloom
