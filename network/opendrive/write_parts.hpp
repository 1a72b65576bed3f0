// The steps of writing a map.
#pragma once

#include "network/maps/map.hpp"

#include <pugixml.hpp>

#include <variant>

namespace roadloom::opendrive {

/// An attribute. One whose text is empty is left out.
struct Field {
    const char* name = nullptr;
    std::variant<std::string_view, double> value;
};

/// Numbers are written with 15 digits, the same in every locale.
pugi::xml_node add(pugi::xml_node parent, const char* name, std::initializer_list<Field> fields = {});

/// One record for each cubic that holds over a range, with its start counted from `base`.
void add_cubics(pugi::xml_node parent, const char* name, const char* start, const Profile& profile, Range over,
                double base = 0);

/// The word of a list that equals `word` but for its case, or else the first.
std::string_view word_among(std::span<const std::string_view> words, std::string_view word);

/// The contact that a road's own <link> names at one end. Null where it names a junction, or nothing.
const Contact* linked_contact(const Map& map, RoadTip tip);

void write_plan_view(pugi::xml_node road, const ReferenceLine& line);
void write_lanes(pugi::xml_node element, const Map& map, std::size_t index);
void write_furniture(pugi::xml_node element, const Road& road, const RoadFacts& facts);
void write_road_links(pugi::xml_node element, const Map& map, std::size_t road);
/// The controllers, and then the junctions.
void write_junctions(pugi::xml_node root, const Map& map);

} // namespace roadloom::opendrive
