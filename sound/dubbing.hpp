#pragma once

#include <filesystem>

namespace roadloom {

/// Gives a film a sound track, with ffmpeg. Throws InputError, and then leaves the film as it is.
void dub_film(const std::filesystem::path& film, const std::filesystem::path& sound);

} // namespace roadloom
