#include "scenario/parse/sections.hpp"

#include <fmt/format.h>

namespace roadloom {
namespace {

std::vector<Given<ProfilePoint>> read_profile(const YamlValue& list, const std::string& value_name, Dimension dimension,
                                              Range values) {
    std::vector<Given<ProfilePoint>> points;
    for (const YamlValue& item : list.items()) {
        if (item.is_text()) {
            list.error(fmt::format("expected a list of points, as in [[s, {0}], [s, {0}]]", value_name));
            break;
        }
        const auto point = item.tuple({"s", value_name});
        const auto s = point[0].quantity(Dimension::length, limits::s);
        const auto value = point[1].quantity(dimension, values);
        if (s && !points.empty() && *s < points.back().value.s + limits::length.low)
            point[0].error(fmt::format("s must rise from point to point, but {} follows {}",
                                       quantity_text(*s, Dimension::length),
                                       quantity_text(points.back().value.s, Dimension::length)));
        else if (s && value)
            points.push_back({{*s, *value}, item.source()});
    }
    return points;
}

void read_elevation(const KeyValue& value, CourseDescription& description) {
    description.elevation = read_profile(value, "z", Dimension::length, limits::height);
    description.course.elevation_source = value.source();
}

void read_bank(const KeyValue& value, CourseDescription& description) {
    if (!value.is_list()) {
        description.course.banking = value.keyword<Banking>(value.form.parts[0].words).value_or(Banking::none);
        return;
    }
    description.bank = read_profile(value, "slope", Dimension::number, limits::cross_slope);
    description.course.banking = description.bank.empty() ? Banking::none : Banking::given;
}

void read_steps(const KeyValue& path, CourseDescription& course) {
    if (path.is_word("auto")) {
        course.automatic = path.source();
        return;
    }
    if (path.is_empty())
        path.error("a course needs at least one step, such as {straight: 500}");
    const std::vector<YamlValue> steps = path.items();
    for (const YamlValue& value : steps) {
        path.reading.numbers.set_step(course.path.size());
        if (auto step = read_path_step(value, path.reading))
            course.path.push_back(std::move(*step));
    }
    course.faulty = steps.empty() || course.path.size() < steps.size();
}

const ValueForm a_profile = list_of(pair_of(any_quantity({-HUGE_VAL, HUGE_VAL})));

} // namespace

const KeyTable<CourseDescription> course_keys{
    {"path", any_of({list_of(path_step_form(), 1), one_of({"auto"})}), read_steps, required,
     "The steps of the road, end to end; or auto, to fit it between its neighbours"},
    {"design_speed", a_speed(limits::speed), &DesignChoice::speed, "",
     "Picks the guidelines that it is checked against"},
    {"design_class", a_design_class, read_design_class, "", "A class of motorway, in place of a design speed"},
    {"elevation", a_profile, read_elevation, "", "[s, z] points. Heights count from BEGIN."},
    {"bank", any_of({one_of({"none", "auto"}), a_profile}), read_bank, "none",
     "The cross slope: a word, or [s, slope] points"}};

} // namespace roadloom
