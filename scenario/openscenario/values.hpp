// OpenSCENARIO's parameters, and the values that attributes make of them. Every value is held as its text.
#pragma once

#include "scenario/model/condition.hpp"

#include <map>

namespace roadloom::openscenario {

/// Texts by the name of their parameter.
using ParameterValues = std::map<std::string, std::string, std::less<>>;

/// The parameters that an element declares, and those around it.
struct ParameterScope {
    std::shared_ptr<const ParameterScope> outer;
    ParameterValues values;

    /// The innermost scope that has it, or null.
    const ParameterScope* owner_of(std::string_view name) const;
    /// Throws an InputError, without a place, that names the nearest there is.
    const std::string& value_of(std::string_view name) const;
};

/// True is 1, and false is 0.
std::optional<double> number_in_text(std::string_view text);

/// Version 1.0 declares and assigns parameters with their '$'.
std::string plain_name(std::string_view name);

/// A literal as it is, the value of "$name", or that of "${expression}". Throws an InputError without a place.
std::string resolved_text(std::string_view text, const ParameterScope& scope);

/// As numbers where both are; else as texts.
bool texts_compare(std::string_view one, Threshold::Relation relation, std::string_view other);

} // namespace roadloom::openscenario
