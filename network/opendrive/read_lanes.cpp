#include "base/assert.hpp"
#include "base/text.hpp"
#include "network/opendrive/read_parts.hpp"

#include <fmt/core.h>

namespace roadloom::opendrive {
namespace {

constexpr double widest_lane = 500;     // m
constexpr double widest_edge = 1.6;     // m: a wider border is taken for grass
constexpr std::size_t most_lanes = 100; // on one side

std::optional<LaneType> known_type(std::string_view word) {
    using enum LaneType;
    static const std::unordered_map<std::string_view, LaneType> types{
        {"driving", driving},     {"entry", driving},      {"exit", driving},      {"onramp", driving},
        {"offramp", driving},     {"mwyentry", driving},   {"mwyexit", driving},   {"connectingramp", driving},
        {"sliplane", driving},    {"shoulder", shoulder},  {"stop", shoulder},     {"bidirectional", shoulder},
        {"restricted", shoulder}, {"roadworks", shoulder}, {"bus", shoulder},      {"taxi", shoulder},
        {"hov", shoulder},        {"tram", shoulder},      {"special1", shoulder}, {"special2", shoulder},
        {"special3", shoulder},   {"border", edge},        {"median", median},     {"none", verge},
        {"rail", verge},          {"sidewalk", pavement},  {"walking", pavement},  {"curb", pavement},
        {"shared", pavement},     {"parking", parking},    {"biking", cycling}};
    const auto found = types.find(lower_case(word));
    return found == types.end() ? std::nullopt : std::optional(found->second);
}

/// Records that each hold one value from their sOffset on.
template <typename Read>
Profile read_steps(const std::vector<Element>& records, double section_start, Read value_of) {
    std::vector<Cubic> steps;
    steps.reserve(records.size());
    for (const Element& each : records)
        steps.push_back({section_start + each.number_or("sOffset", 0, most::offset), value_of(each)});
    std::ranges::stable_sort(steps, {}, &Cubic::start);
    steps.erase(std::unique(steps.begin(), steps.end(), [](const Cubic& a, const Cubic& b) { return a.a == b.a; }),
                steps.end());
    return steps.size() == 1 && steps[0].a == 0 ? Profile() : Profile(std::move(steps));
}

std::vector<int> linked_ids(const Element& link, const char* name) {
    std::vector<int> ids;
    for (const Element& each : link.children(name)) {
        if (const int id = each.whole_number("id"); id != 0 && std::ranges::find(ids, id) == ids.end())
            ids.push_back(id);
        if (ids.size() > 2 * most_lanes)
            each.fail(fmt::format("a lane has more than {} {}s", 2 * most_lanes, name));
    }
    return ids;
}

class SectionReader {
public:
    SectionReader(const Road& road, Range s, bool is_paved) : road_(road), s_(s), is_paved_(is_paved) {}

    std::vector<Lane> side(const Element& element, Side side) const {
        std::vector<std::pair<int, Element>> listed;
        for (const Element& each : element.children("lane")) {
            const int id = each.whole_number("id");
            if (id * sign_of(side) <= 0)
                each.fail(fmt::format("lane {} is in <{}>, where ids are {} 0", id, element.name(),
                                      side == Side::left ? "above" : "below"));
            listed.emplace_back(std::abs(id), each);
        }
        if (listed.size() > most_lanes)
            element.fail(fmt::format("<{}> has more than {} lanes", element.name(), most_lanes));
        std::ranges::stable_sort(listed, {}, &std::pair<int, Element>::first);
        std::vector<Lane> lanes;
        lanes.reserve(listed.size());
        for (const auto& [number, each] : listed) {
            const int id = side == Side::left ? number : -number;
            if (!lanes.empty() && lanes.back().id == id)
                each.fail(fmt::format("lane {} is there twice in one section", id));
            lanes.push_back(lane(each, id, width(each, id, lanes)));
        }
        return lanes;
    }

private:
    Profile width(const Element& element, int id, const std::vector<Lane>& inner) const {
        if (element.child("width"))
            return read_cubics(element.children("width"), "sOffset", s_.low);
        if (!element.child("border")) {
            element.warn("width", fmt::format("lane {} has neither <width> nor <border>, so it has no width", id));
            return {};
        }
        // A border is the t of the lane's outer line, counted from the reference line.
        const double sign = id > 0 ? 1 : -1;
        const Profile border = read_cubics(element.children("border"), "sOffset", s_.low);
        Profile rest = weighted_sum({}, weighted_sum(border, Profile(road_.lane_offset.over(s_)), -1), sign);
        for (const Lane& each : inner)
            rest = weighted_sum(rest, each.width, -1);
        element.count_parts(rest.cubics().size());
        return rest;
    }

    LaneType type(const Element& element, const std::string& word, double widest) const {
        const auto known = known_type(word);
        if (!known)
            element.warn("lane type", fmt::format("the lane type {} is unknown, and taken as none", in_quotes(word)));
        const LaneType type = known.value_or(LaneType::verge);
        if (type == LaneType::edge && widest > widest_edge)
            return is_paved_ ? LaneType::shoulder : LaneType::verge;
        return is_paved_ && (type == LaneType::verge || type == LaneType::median) ? LaneType::shoulder : type;
    }

    Lane lane(const Element& element, int id, Profile width) const {
        const Range widths = width.bounds(s_);
        if (!(widths.high <= widest_lane))
            element.fail(
                fmt::format("lane {} gets {:.4g} m wide, and may be {:g} m at most", id, widths.high, widest_lane));
        if (widths.low < -0.1)
            element.warn("negative width",
                         fmt::format("lane {} gets {:.2f} m wide, which counts as 0", id, widths.low));
        Lane lane{.id = id, .width = std::move(width), .given_type = element.string("type")};
        if (lane.given_type.empty())
            lane.given_type = "none";
        lane.type = type(element, lane.given_type, widths.high);
        lane.is_reversed = lane.type == LaneType::driving && element.text("direction") == "reversed";
        if (lane.is_reversed) {
            element.warn("direction",
                         fmt::format("lane {} runs against its side's direction, and is not driven on", id));
            lane.type = LaneType::shoulder;
        }
        lane.marks = read_marks(element, id, s_);
        lane.level = element.text("level") == "true" || element.text("level") == "1";

        const std::vector<Element> heights = element.children("height");
        const auto height = [&](const char* name) {
            return read_steps(heights, s_.low, [&](const Element& each) {
                return each.number_or(name, 0, {-100, 100});
            });
        };
        lane.inner_height = height("inner");
        lane.outer_height = height("outer");
        lane.speed_limit = read_steps(element.children("speed"), s_.low, read_speed);
        const Element link = element.child("link");
        lane.links = {linked_ids(link, "predecessor"), linked_ids(link, "successor")};
        return lane;
    }

    const Road& road_;
    Range s_;
    bool is_paved_;
};

/// A lane for both ways is a turning lane between others, or the whole of a single-track road.
void open_single_track(LaneSection& section) {
    for (const Side side : {Side::left, Side::right})
        if (std::ranges::count(section.lanes[side], LaneType::driving, &Lane::type) > 0)
            return;
    for (const Side side : {Side::left, Side::right})
        for (Lane& lane : section.lanes[side])
            lane.type = lane.given_type == "bidirectional" ? LaneType::driving : lane.type;
}

std::size_t parts_of(const Lane& lane) {
    std::size_t parts = 1 + lane.links[end_port].size() / 32 + lane.given_type.size() / 128;
    for (const Profile* profile : {&lane.width, &lane.inner_height, &lane.outer_height, &lane.speed_limit})
        parts += profile->cubics().size();
    for (const RoadMark& mark : lane.marks)
        parts += 1 + mark.strokes.size() + mark.type.size() / 128;
    return parts;
}

/// In a section that is given for one side only, the other side's lanes carry on.
void carry_on(const Element& section, std::vector<Lane>& before, std::vector<Lane>& lanes, Range s) {
    for (const Lane& lane : before)
        section.count_parts(parts_of(lane));
    lanes = before;
    for (std::size_t i = 0; i < lanes.size(); ++i) {
        before[i].links[end_port] = lanes[i].links[begin_port] = {lanes[i].id};
        std::erase_if(lanes[i].marks, [&](const RoadMark& mark) { return mark.s.high < s.low; });
        for (RoadMark& mark : lanes[i].marks)
            mark.s = s;
    }
}

} // namespace

void read_lanes(const Element& element, Road& road) {
    const Element lanes = element.child("lanes");
    road.lane_offset = read_cubics(lanes.children("laneOffset"), "s");
    const Range shifts = road.lane_offset.bounds({0, road.length()});
    if (!(std::max(-shifts.low, shifts.high) <= widest_lane))
        lanes.fail(fmt::format("its lane offset is more than {:g} m", widest_lane));
    if (shifts == Range{})
        road.lane_offset = {};

    std::vector<std::pair<double, Element>> listed;
    for (const Element& each : lanes.children("laneSection"))
        listed.emplace_back(std::max(0.0, each.number("s", most::offset)), each);
    if (listed.empty())
        (lanes ? lanes : element).fail("it has no <laneSection> in <lanes>");
    std::ranges::stable_sort(listed, {}, &std::pair<double, Element>::first);
    for (; listed.size() > 1 && listed.back().first > road.length() + length_tolerance; listed.pop_back())
        listed.back().second.warn("section", "a <laneSection> starts beyond the road's end, and is left out");

    const bool is_paved = (element.has("junction") && element.text("junction") != "-1") ||
                          element.child("objects").child("tunnel"); // no grass grows there
    for (std::size_t i = 0; i < listed.size(); ++i) {
        const auto& [start, each] = listed[i];
        const double end = std::min(road.length(), i + 1 < listed.size() ? listed[i + 1].first : road.length());
        const Range s{i == 0 ? 0 : std::min(start, end), end};
        const SectionReader reader(road, s, is_paved);
        LaneSection section{.start = s.low, .centre_marks = read_marks(each.child("center").child("lane"), 0, s)};
        for (const Side side : {Side::left, Side::right}) {
            const Element given = each.child(side == Side::left ? "left" : "right");
            if (!given && i > 0 && each.text("singleSide") == "true")
                carry_on(each, road.sections.back().lanes[side], section.lanes[side], s);
            else
                section.lanes[side] = reader.side(given, side);
            for (const Lane& lane : section.lanes[side])
                road.has_raised_lanes = road.has_raised_lanes || lane.level || !lane.inner_height.cubics().empty() ||
                                        !lane.outer_height.cubics().empty();
        }
        open_single_track(section);
        ROADLOOM_ASSERT(road.sections.empty() ? section.start == 0 : section.start >= road.sections.back().start);
        road.sections.push_back(std::move(section));
    }
}

} // namespace roadloom::opendrive
