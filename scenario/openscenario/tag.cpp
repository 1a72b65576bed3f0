#include "scenario/openscenario/tag.hpp"

#include "base/text.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace roadloom::openscenario {
namespace {

constexpr int deepest_elements = 100;       // with those of catalogs; an entry may call up itself
constexpr std::size_t longest_value = 4096; // bytes; each use of a parameter copies it

bool is_among(std::string_view word, Tag::Choices words) {
    return std::ranges::find(words, word) != words.end();
}

bool meets_group(const Tag& group, const std::string& value) {
    return std::ranges::all_of(group.children("ValueConstraint"), [&](const Tag& constraint) {
        return texts_compare(value, constraint.relation(), constraint.text("value"));
    });
}

void check_constraints(const Tag& declaration, const std::string& name, const std::string& value) {
    const std::vector<Tag> groups = declaration.children("ConstraintGroup");
    if (groups.empty() || std::ranges::any_of(groups, [&](const Tag& group) { return meets_group(group, value); }))
        return;
    std::vector<std::string> alternatives;
    for (const Tag& group : groups) {
        std::string& all = alternatives.emplace_back();
        for (const Tag& constraint : group.children("ValueConstraint"))
            all +=
                fmt::format("{}{} {}", all.empty() ? "" : " and ", constraint.text("rule"), constraint.text("value"));
    }
    throw BrokenConstraint(fmt::format("the parameter {} is {}, and must be {}", in_quotes(name), in_quotes(value),
                                       fmt::join(alternatives, ", or ")),
                           declaration.source());
}

} // namespace

void check_type(const Tag& declaration, const char* attribute, const std::string& value) {
    const Tag::Choices types{"string", "dateTime", "double",      "boolean",
                             "int",    "integer",  "unsignedInt", "unsignedShort"};
    const std::string_view type = types.begin()[declaration.word(attribute, types)];
    if (type == "string" || type == "dateTime")
        return;
    const Range range = type == "boolean"         ? Range{0, 1}
                        : type == "unsignedShort" ? Range{0, UINT16_MAX}
                        : type == "unsignedInt"   ? Range{0, UINT32_MAX}
                                                  : Range{-HUGE_VAL, HUGE_VAL};
    const std::optional<double> number = number_in_text(value);
    if (!number || !range.contains(*number) || (type != "double" && *number != std::round(*number)))
        declaration.fail(fmt::format(
            "{} is {}, which is not of its type, {}{}", in_quotes(declaration.raw("name")), in_quotes(value), type,
            !number && number_in_text(replaced(value, ",", ".")) ? "; write decimals with a point" : ""));
}

Tag::Tag(opendrive::XmlFile& file, pugi::xml_node node, ReadingLog& log, std::shared_ptr<const ParameterScope> scope,
         const ParameterValues& assigned)
    : file_(&file), node_(node), log_(&log), scope_(std::move(scope)) {
    if (node_.empty())
        return;
    spend(1);
    log.read_.insert(node_.internal_object());
    if (!scope_ || !assigned.empty() || !node_.child("ParameterDeclarations").empty())
        declare(assigned);
}

void Tag::declare(const ParameterValues& assigned) {
    const auto own = std::make_shared<ParameterScope>(ParameterScope{scope_});
    scope_ = own;
    std::vector<std::pair<std::string, Tag>> declarations;
    for (const pugi::xml_node node : node_.child("ParameterDeclarations").children("ParameterDeclaration")) {
        if (!node.child("ParameterDeclarations").empty())
            fail("a <ParameterDeclaration> cannot hold others");
        const Tag declaration(*file_, node, *log_, scope_);
        const std::string parameter = plain_name(declaration.raw("name"));
        const auto given = assigned.find(parameter);
        const std::string value = given != assigned.end() ? given->second : declaration.text("value");
        check_type(declaration, "parameterType", value);
        if (value.size() > longest_value)
            declaration.fail(fmt::format("a parameter's value may have {} bytes at most", longest_value));
        if (!own->values.emplace(parameter, value).second)
            declaration.fail(fmt::format("the parameter {} is declared twice", in_quotes(parameter)));
        declarations.emplace_back(parameter, declaration);
    }
    // A constraint may read a parameter that is declared after its own.
    for (const auto& [parameter, declaration] : declarations)
        check_constraints(declaration, parameter, own->values.at(parameter));
    log_->passed_.insert(node_.child("ParameterDeclarations").internal_object());
}

Tag Tag::entry(opendrive::XmlFile& file, pugi::xml_node node, const ParameterValues& assigned) const {
    if (depth_ >= deepest_elements)
        fail(fmt::format("elements may lie {} deep within each other; does a catalog's entry use itself?",
                         deepest_elements));
    Tag inner(file, node, *log_, scope_, assigned);
    inner.depth_ = depth_ + 1;
    return inner;
}

Tag Tag::child(const char* name) const {
    return entry(*file_, node_.child(name), {});
}

Tag Tag::operator[](const char* name) const {
    if (node_.child(name).empty())
        fail(fmt::format("<{}> lacks <{}>", this->name(), name));
    return child(name);
}

std::vector<Tag> Tag::children(const char* name) const {
    std::vector<Tag> found;
    for (const pugi::xml_node each : node_.children())
        if (each.type() == pugi::node_element && (name == nullptr || std::string_view(name) == each.name()))
            found.push_back(entry(*file_, each, {}));
    return found;
}

Tag Tag::choice(Choices names) const {
    const std::vector<Tag> all = children();
    if (all.empty())
        fail(fmt::format("<{}> lacks one of <{}>", name(), fmt::join(names, ">, <")));
    for (const Tag& each : all)
        if (!is_among(each.name(), names))
            each.fail(fmt::format("<{:.60}> is not supported in <{}>{}", each.name(), name(),
                                  spelling_hint(each.name(), std::vector<std::string>(names.begin(), names.end()))));
    if (all.size() > 1)
        all[1].fail(fmt::format("<{}> holds one element, and has <{}> already", name(), all[0].name()));
    return all[0];
}

std::string_view Tag::raw(const char* attribute) const {
    if (!has(attribute))
        fail(fmt::format("<{}> lacks '{}'", name(), attribute));
    log_->read_.insert(node_.attribute(attribute).internal_object());
    return trimmed(node_.attribute(attribute).value());
}

std::string Tag::text(const char* attribute) const {
    const std::string_view written = raw(attribute);
    try {
        return resolved_text(written, *scope_);
    } catch (const InputError& error) {
        fail(fmt::format("'{}' of <{}> is {}: {}", attribute, name(), in_quotes(written),
                         error.diagnostics().front().message));
    }
}

std::string Tag::text_or(const char* attribute, std::string_view absent) const {
    return has(attribute) ? text(attribute) : std::string(absent);
}

/// "'s' of <LanePosition> is '$Start', that is '-5'"
std::string Tag::described(const char* attribute) const {
    return fmt::format("'{}' of <{}> is {}{}", attribute, name(), in_quotes(raw(attribute)),
                       raw(attribute).starts_with('$') ? ", that is " + in_quotes(text(attribute)) : "");
}

double Tag::number(const char* attribute, Range range) const {
    const std::string given = text(attribute);
    const std::optional<double> value = number_in_text(given);
    if (!value)
        fail(described(attribute) + ", which is not a number" +
             (number_in_text(replaced(given, ",", ".")) ? "; write decimals with a point" : ""));
    if (!range.widened(1e-6).contains(*value))
        fail(fmt::format("{}, and must be from {:g} to {:g}", described(attribute), range.low, range.high));
    return range.clamp(*value);
}

double Tag::number_or(const char* attribute, double absent, Range range) const {
    return has(attribute) ? number(attribute, range) : absent;
}

int Tag::whole_number(const char* attribute, Range range) const {
    const double value = number(attribute, range);
    if (value != std::round(value))
        fail(described(attribute) + ", which is not a whole number");
    return static_cast<int>(value);
}

bool Tag::flag(const char* attribute, std::optional<bool> absent) const {
    if (absent && !has(attribute))
        return *absent;
    const double value = number_in_text(text(attribute)).value_or(-1);
    if (value != 0 && value != 1)
        fail(described(attribute) + ", and must be true or false");
    return value == 1;
}

Parameter Tag::parameter(const char* attribute, Range range, std::optional<double> absent) const {
    return {absent ? number_or(attribute, *absent, range) : number(attribute, range), {}, range};
}

bool Tag::flag_or_false(const char* attribute) const {
    if (!has(attribute))
        omit(fmt::format("'{}' of <{}>, which is taken as false", attribute, name()));
    return flag(attribute, false);
}

Parameter Tag::parameter_or_zero(const char* attribute, Range range) const {
    if (!has(attribute))
        omit(fmt::format("'{}' of <{}>, which is taken as 0", attribute, name()));
    return parameter(attribute, range, 0);
}

Threshold::Relation Tag::relation() const {
    return word<Threshold::Relation>(
        "rule", {"lessThan", "lessOrEqual", "equalTo", "notEqualTo", "greaterOrEqual", "greaterThan"});
}

std::size_t Tag::word_index(const char* attribute, Choices words, std::string_view absent) const {
    const std::string given = lower_case(absent.empty() ? text(attribute) : text_or(attribute, absent));
    const auto* found = std::ranges::find(words, given, lower_case);
    if (found == words.end())
        fail(fmt::format("{}, and must be one of {}", described(attribute), fmt::join(words, ", ")));
    return static_cast<std::size_t>(found - words.begin());
}

void Tag::fail(const std::string& message) const {
    throw InputError(message, source());
}

void Tag::refuse() const {
    fail(fmt::format("<{:.60}> is not supported, and would change a motion", name()));
}

void Tag::spend(std::size_t parts) const {
    if (*log_->budget_ < parts)
        fail("with its catalogs, selections and cells, the scenario unfolds into more parts than a file of its size "
             "may have");
    *log_->budget_ -= parts;
}

void Tag::pass_over() const {
    log_->passed_.insert(node_.internal_object());
}

void Tag::omit(const std::string& what) const {
    if (node_.empty())
        return;
    if (what.empty())
        pass_over();
    ReadingLog::Omission& omission = log_->omissions[what.empty() ? fmt::format("<{:.60}>", name()) : what];
    if (omission.count++ == 0)
        omission.source = source();
}

void Tag::account_for_rest(bool moves) const {
    account_for(node_, moves);
}

void Tag::account_for(pugi::xml_node node, bool moves) const {
    if (log_->passed_.contains(node.internal_object()))
        return;
    Tag here = *this;
    here.node_ = node;
    if (!log_->read_.contains(node.internal_object()) &&
        (moves || !node.first_child().empty() || !node.first_attribute().empty()))
        return moves ? here.refuse() : here.omit();
    for (const pugi::xml_attribute attribute : node.attributes())
        if (const std::string_view word = attribute.name(); !log_->read_.contains(attribute.internal_object()) &&
                                                            word.find(':') == std::string_view::npos &&
                                                            !is_among(word, {"name", "mass", "xmlns"}))
            here.omit(fmt::format("'{:.60}' of <{}>", word, node.name()));
    for (const pugi::xml_node inner : node.children())
        if (inner.type() == pugi::node_element)
            account_for(inner, moves || is_among(node.name(), {"Storyboard", "Maneuver", "Route", "Trajectory"}));
}

} // namespace roadloom::openscenario
