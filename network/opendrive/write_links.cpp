#include "network/opendrive/write_parts.hpp"

namespace roadloom::opendrive {
namespace {

std::string_view contact_word(RoadTip tip) {
    return tip.end == begin_port ? "start" : "end";
}

/// A connection holds only the lanes that lead into the junction.
void add_connection(pugi::xml_node junction, const Map& map, RoadTip incoming, const Contact& contact) {
    pugi::xml_node connection;
    for (const LaneLink link : contact.lanes) {
        if (map.roads[incoming.road].runs_with_s(link.own) != (incoming.end == end_port))
            continue;
        if (connection.empty()) {
            const double id = junction.last_child().attribute("id").as_double(-1) + 1;
            connection = add(junction, "connection",
                             {{"id", id},
                              {"incomingRoad", map.roads[incoming.road].id},
                              {"connectingRoad", map.roads[contact.other.road].id},
                              {"contactPoint", contact_word(contact.other)}});
        }
        add(connection, "laneLink", {{"from", 1.0 * link.own}, {"to", 1.0 * link.other}});
    }
}

/// Returns which of them have a signal, and so are written.
std::vector<bool> write_controllers(pugi::xml_node root, const Map& map) {
    std::vector<pugi::xml_node> elements(map.controllers.size());
    std::vector<bool> is_written(map.controllers.size());
    for (const RoadFacts& facts : map.facts)
        for (const MapSignal& signal : facts.signals) {
            if (!signal.controller)
                continue;
            const SignalController& controller = map.controllers[*signal.controller];
            if (!is_written[*signal.controller])
                elements[*signal.controller] =
                    add(root, "controller", {{"id", controller.id}, {"name", controller.name}});
            is_written[*signal.controller] = true;
            add(elements[*signal.controller], "control", {{"signalId", signal.id}});
        }
    return is_written;
}

} // namespace

const Contact* linked_contact(const Map& map, RoadTip tip) {
    const RoadFacts& facts = map.facts[tip.road];
    const std::vector<Contact>& contacts = facts.contacts.at(tip.end);
    return contacts.empty() || (!facts.junction && facts.junctions_at.at(tip.end)) ? nullptr : &contacts.front();
}

void write_road_links(pugi::xml_node element, const Map& map, std::size_t road) {
    const pugi::xml_node link = add(element, "link");
    for (const std::size_t end : {begin_port, end_port}) {
        const char* name = end == begin_port ? "predecessor" : "successor";
        if (const Contact* contact = linked_contact(map, {road, end}))
            add(link, name,
                {{"elementType", "road"},
                 {"elementId", map.roads[contact->other.road].id},
                 {"contactPoint", contact_word(contact->other)}});
        else if (const std::optional<std::size_t> junction = map.facts[road].junctions_at.at(end))
            add(link, name, {{"elementType", "junction"}, {"elementId", map.junctions[*junction].id}});
    }
}

void write_junctions(pugi::xml_node root, const Map& map) {
    const std::vector<bool> is_written = write_controllers(root, map);
    std::vector<pugi::xml_node> elements;
    elements.reserve(map.junctions.size());
    for (const Junction& junction : map.junctions)
        elements.push_back(add(root, "junction", {{"id", junction.id}, {"name", junction.name}}));
    for (std::size_t road = 0; road < map.roads.size(); ++road)
        for (const std::size_t end : {begin_port, end_port})
            if (const auto junction = map.facts[road].junctions_at.at(end); junction && !map.facts[road].junction)
                for (const Contact& contact : map.facts[road].contacts.at(end))
                    add_connection(elements[*junction], map, {road, end}, contact);
    for (std::size_t index = 0; index < map.controllers.size(); ++index)
        if (const SignalController& controller = map.controllers[index]; controller.junction && is_written[index])
            add(elements[*controller.junction], "controller", {{"id", controller.id}});
}

} // namespace roadloom::opendrive
