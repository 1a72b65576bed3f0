#pragma once

#include <filesystem>

namespace roadloom {

/// The folder of tables, land types and example scenarios: $ROADLOOM_DATA, else ../share/roadloom
/// from the running program. Throws InputError where it is missing.
std::filesystem::path data_folder();

} // namespace roadloom
