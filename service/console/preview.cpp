#include "base/text.hpp"
#include "experiment/drive.hpp"
#include "records/formats/outlines.hpp"
#include "records/formats/scenario_json.hpp"
#include "service/console/design.hpp"

#include <set>

namespace roadloom {
namespace {

constexpr int profile_points = 200;
constexpr double picture_visibility = 700; // m

/// One node holds no whole design, but its formulas may read the factors. Between participants they need no trials.
Json factors_alone(const Json& design) {
    Json between = Json::object();
    for (const auto& [key, factors] : design.items())
        if ((lower_case(key) == "between" || lower_case(key) == "within") && factors.is_object())
            between.update(factors);
    return {{"between", between}};
}

/// A part of a trial becomes a trial, and a task loses its condition, as either may need another node.
void detach(Json& entry) {
    for (const auto& [key, value] : entry.items())
        if (entry.is_object() && (lower_case(key) == "trial" || lower_case(key) == "when"))
            value = true;
}

bool fits_itself(const Json& node) {
    return node.is_object() && std::ranges::any_of(node.items(), [](const auto& entry) {
               return lower_case(entry.key()) == "path" && entry.value().is_string();
           });
}

/// The scenario with one node, on which it starts. A course that fits itself needs the other roads too.
std::shared_ptr<const Network> alone(const DesignFile& file, const std::string& text, const std::string& node) {
    const std::set<std::string> left_out{"roadloom", "name",  "start", "connections", "rules",
                                         "courses",  "areas", "maps",  "groups",      "session"};
    Json part{{"roadloom", 1}};
    const Json whole = json_of_yaml(text);
    const std::set<std::string> node_sections{"courses", "areas", "maps", "groups"};
    bool is_found = false;
    bool needs_neighbours = false;
    for (const auto& [key, section] : whole.items()) {
        const std::string name = lower_case(key);
        if (!left_out.contains(name))
            part[key] = name == "design" ? factors_alone(section) : section;
        if (name == "tasks")
            for (Json& task : part[key])
                detach(task);
        if (node_sections.contains(name) && section.contains(node)) {
            detach(part[key][node] = section[node]);
            is_found = true;
            needs_neighbours = fits_itself(section[node]);
        }
    }
    for (const auto& [key, section] : whole.items())
        if (needs_neighbours && (node_sections.contains(lower_case(key)) || lower_case(key) == "connections"))
            part[key] = section;
    if (!is_found)
        throw InputError("there is no node " + in_quotes(node));
    part["start"] = {{"node", node}, {"s", 0}};
    const Checked checked = file.check(rewritten_scenario("", part));
    if (checked.network)
        return checked.network;
    std::vector<Diagnostic> errors = checked.diagnostics;
    for (Diagnostic& error : errors)
        error.source = {};
    throw InputError(errors);
}

Json profile_of(const Road& road) {
    Json points = Json::array();
    for (int index = 0; index <= profile_points; ++index) {
        const double s = road.length() * index / profile_points;
        points.push_back({rounded(s), rounded(road.elevation.at(s).value)});
    }
    return points;
}

/// From left to right.
Json strips_of(const CrossSection& section, Side drive_on) {
    Json strips = Json::array();
    for (const Side side : {Side::left, Side::right})
        for (const Strip& strip : section.strips[side])
            strips.insert(
                side == Side::left ? strips.begin() : strips.end(),
                Json{{"type", name_of(strip.type)}, {"width", rounded(strip.width)}, {"forward", side == drive_on}});
    return strips;
}

} // namespace

Json preview_of(const DesignFile& file, const std::string& text, const std::string& node) {
    const std::shared_ptr<const Network> network = alone(file, text, node);
    const Layout layout(network, {.visibility = visibility_limits.low});
    LaidPiece laid = *layout.world().find(Layout::first_piece);
    laid.standing = {laid.piece->extent()};
    const std::vector<Port>& ports = laid.piece->node().ports;
    Json preview{{"node", node},
                 {"length", Json()},
                 {"profile", Json::array()},
                 {"strips", Json::array()},
                 {"breaches", Json::array()}};
    if (!laid.piece->model().is_rigid) {
        preview["length"] = rounded(laid.piece->road.length());
        preview["profile"] = profile_of(laid.piece->road);
        for (const Diagnostic& breach : guideline_breaches(*network))
            preview["breaches"].push_back(breach.message);
    }
    if (!ports.empty())
        preview["strips"] = strips_of(ports.front().cross_section.reversed(), network->drive_on);
    preview["outline"] = outline_of(laid);
    for (const LaidPiece& member : *layout.world().pieces)
        if (member.piece != laid.piece && !member.piece->node().groups.empty() && !laid.piece->node().groups.empty())
            for (const Json& road : Json(outline_of(member)["roads"]))
                preview["outline"]["roads"].push_back(road);
    return preview;
}

Frame scene_of(const DesignFile& file, const std::string& text, const std::string& node, double share) {
    const auto network = std::make_shared<Network>(*alone(file, text, node));
    if (const Course* course = network->nodes[network->start.node].course()) // by kind: only a course has a slider
        network->start.s = std::floor(std::clamp(share, 0.0, 1.0) * course->length);
    const Drive drive(network, {.layout = {.visibility = std::min(network->visibility, picture_visibility)},
                                .traffic = {.threads = 1}});
    Frame frame = drive.frame();
    frame.presentation = no_presentation(); // a first page would hide the node
    if (const Area* area =
            network->nodes[network->start.node].area()) { // by kind: nothing leads up to it, so it is seen from above
        frame.driver.position =
            frame.driver.position + at_height(-0.35 * area->width * direction(frame.driver.heading), 0.3 * area->width);
        frame.driver.pitch = -0.4;
    }
    return frame;
}

} // namespace roadloom
