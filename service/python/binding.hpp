// The native half of the Python package. Structured values cross as JSON texts, and batches as arrays.
#pragma once

#include "records/store/runs.hpp"

#include <nanobind/nanobind.h>
#include <nanobind/stl/filesystem.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>

namespace roadloom::python {

namespace nb = nanobind;
using WithoutLock = nb::call_guard<nb::gil_scoped_release>;

/// A checked scenario.
struct Compiled {
    std::shared_ptr<const Network> network;
    std::vector<std::string> warnings;
};

/// From the JSON of the package's Inputs. Throws InputError.
RunOptions options_from(const std::string& inputs);

void bind_scenarios(nb::module_& module);
void bind_drives(nb::module_& module);
void bind_studies(nb::module_& module);
void bind_tables(nb::module_& module);

} // namespace roadloom::python
