// A course's tunnels, bridges, cuttings and embankments.
#include "base/ranges.hpp"
#include "scenario/compile/steps.hpp"
#include "scenario/model/limits.hpp"

#include <fmt/format.h>

namespace roadloom {
namespace {

constexpr double shortest_structure = 20;   // m
constexpr double length_per_height = 3;     // so that the land along the road is no steeper than 1 in 1
constexpr double land_per_height = 3;       // m of landscape: a bank, and half as much behind it
constexpr double end_snap = 0.01;           // m from the course's end, which count as that end
constexpr double tunnel_sign_distance = 40; // m before the portal

struct StructureKind {
    std::string_view name;
    std::string_view size_key;
    Earthwork::Kind land;
    double sign; ///< of the land's height
};

constexpr StructureKind tunnel_kind{"tunnel", "cover", Earthwork::Kind::hill, 1};
constexpr StructureKind bridge_kind{"bridge", "depth", Earthwork::Kind::valley, -1};
constexpr StructureKind cutting_kind{"cutting", "depth", Earthwork::Kind::bank, 1};
constexpr StructureKind embankment_kind{"embankment", "height", Earthwork::Kind::bank, -1};

/// A cutting may lead into a tunnel, and an embankment onto a bridge.
bool exclude_each_other(const Earthwork& a, const Earthwork& b) {
    const bool share_a_side = (a.sides.left && b.sides.left) || (a.sides.right && b.sides.right);
    return share_a_side && a.s.within(b.s).size() > 0 && (a.kind == b.kind || a.height * b.height < 0);
}

double down_to_decimetre(double length) {
    return std::floor(10 * length + 1e-9) / 10;
}

class StructureCompiler {
public:
    StructureCompiler(const Node& node, RoadFacts& facts, Compilation& state)
        : node_(node), length_(node.course()->length), facts_(facts), state_(state) {}

    void add(const std::vector<StructureDescription>& structures, const StructureKind& kind) {
        for (const StructureDescription& each : structures) {
            const Earthwork work{range_of(each),
                                 kind.sign * each.size.value,
                                 kind.land,
                                 {each.sides != StructureSides::right, each.sides != StructureSides::left}};
            if (!is_long_enough(each, work, kind) || !has_land(each, work, kind) || !is_clear(each, work, kind))
                continue;
            facts_.earthworks.push_back(work);
            names_.push_back(kind.name);
            if (kind.land == Earthwork::Kind::hill)
                facts_.tunnels = with(facts_.tunnels, work.s);
            if (kind.land == Earthwork::Kind::valley)
                facts_.bridges = with(facts_.bridges, work.s);
        }
    }

private:
    Range range_of(const StructureDescription& structure) const {
        const bool varies = std::ranges::any_of(node_.parameters, &NodeParameter::shapes_path);
        if (!structure.to)
            return {structure.from.value, varies ? limits::longest_course : length_};
        const double to = structure.to->value;
        return {structure.from.value, !varies && std::abs(to - length_) <= end_snap ? length_ : to};
    }

    bool is_long_enough(const StructureDescription& structure, const Earthwork& work, const StructureKind& kind) {
        if (structure.to && structure.to->value > length_ + end_snap)
            return refuse(structure.to->source,
                          fmt::format("to: {:g} m lies past the end of the course, which is {:.2f} m long",
                                      structure.to->value, length_));
        const Range s = work.s.within({0, length_});
        if (s.size() < shortest_structure)
            return refuse(structure.source,
                          fmt::format("this {} runs from {:g} to {:g} m, but must be at least {:g} m long: {}",
                                      kind.name, s.low, s.high, shortest_structure, lengthening(s)));
        if (kind.land != Earthwork::Kind::hill && s.size() < length_per_height * structure.size.value)
            return refuse(
                structure.size.source,
                fmt::format("{0}: {1:g} m would make a cliff, as the {2} is only {3:g} m long; give it a {0} of at "
                            "most {4:g} m, or a length of {5:g} m",
                            kind.size_key, structure.size.value, kind.name, s.size(),
                            down_to_decimetre(s.size() / length_per_height), length_per_height * structure.size.value));
        return true;
    }

    std::string lengthening(Range s) const {
        if (s.low + shortest_structure <= length_)
            return fmt::format("end it at {:g} m or later", s.low + shortest_structure);
        if (s.high >= shortest_structure)
            return fmt::format("begin it at {:g} m or earlier", down_to_decimetre(s.high - shortest_structure));
        return length_ >= shortest_structure ? fmt::format("let it run from 0 to {:g} m", shortest_structure)
                                             : "lengthen the course";
    }

    /// A bank is a part of the landscape, and ends with it.
    bool has_land(const StructureDescription& structure, const Earthwork& work, const StructureKind& kind) {
        const double needed = berm + land_per_height * structure.size.value;
        for (const Side side : {Side::left, Side::right})
            if (const double width = node_.landscape[side].width.low;
                kind.land == Earthwork::Kind::bank && work.sides[side] && width < needed)
                return refuse(structure.size.source,
                              fmt::format("{}: {:g} m needs a landscape whose 'width' is at least {:g} m, not {:g} m",
                                          kind.size_key, structure.size.value, needed, width));
        return true;
    }

    bool is_clear(const StructureDescription& structure, const Earthwork& work, const StructureKind& kind) {
        for (std::size_t index = 0; index < names_.size(); ++index) {
            if (!exclude_each_other(work, facts_.earthworks[index]))
                continue;
            const Range other = facts_.earthworks[index].s.within({0, length_});
            const bool lies_before = work.s.within({0, length_}).middle() < other.middle();
            return refuse(structure.source,
                          fmt::format("this {} overlaps the {} from {:g} to {:g} m: {} it at {:g} m", kind.name,
                                      names_[index], other.low, other.high, lies_before ? "end" : "begin",
                                      lies_before ? other.low : other.high));
        }
        return true;
    }

    bool refuse(const Source& source, std::string message) {
        state_.error(source, std::move(message));
        return false;
    }

    const Node& node_;
    double length_; // m
    RoadFacts& facts_;
    Compilation& state_;
    std::vector<std::string_view> names_; // of the earthworks
};

/// None stands at an end of the course, where the tunnel may run on.
void add_tunnel_signs(const Course& course, RoadFacts& facts) {
    const CrossSection& section = course.cross_section;
    std::vector<Range> in_the_open{{0, course.length}};
    for (const Range tunnel : facts.tunnels)
        in_the_open = without(in_the_open, tunnel);
    for (const Range open : in_the_open) {
        const double before = std::min(tunnel_sign_distance, open.size() / 2);
        if (open.high < course.length && section.driving_lanes(course.drive_on) > 0)
            facts.signs.push_back({open.high - before, Facing::with_s, {{SignKind::tunnel}}});
        if (open.low > 0 && section.driving_lanes(opposite(course.drive_on)) > 0)
            facts.signs.push_back({open.low + before, Facing::against_s, {{SignKind::tunnel}}});
    }
}

} // namespace

void compile_structures(const NodeDescription& description, Node& node, Compilation& state) {
    RoadModel* model = node.course() != nullptr ? own_model(node) : nullptr;
    if (model == nullptr)
        return;
    const StructuresDescription& structures = description.structures;
    StructureCompiler compiler(node, model->facts.front(), state);
    compiler.add(structures.tunnels, tunnel_kind);
    compiler.add(structures.bridges, bridge_kind);
    compiler.add(structures.cuttings, cutting_kind);
    compiler.add(structures.embankments, embankment_kind);
    add_tunnel_signs(*node.course(), model->facts.front());
}

} // namespace roadloom
