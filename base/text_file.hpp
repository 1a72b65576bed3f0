// Text as people save it.
#pragma once

#include <filesystem>
#include <iosfwd>
#include <optional>
#include <string>
#include <string_view>

namespace roadloom {

/// UTF-8 with LF line ends, from UTF-8, UTF-16 or Windows-1252, with or without a byte-order mark.
/// Throws an InputError about `name` where the bytes are not text.
std::string decode_text(std::string_view bytes, const std::string& name);

/// A warning's text, where decode_text takes the bytes for Windows-1252 although they look like something else.
std::optional<std::string> encoding_doubt(std::string_view bytes);

/// A file's bytes. Throws an InputError that says why they cannot be read.
std::string read_bytes(const std::filesystem::path& file, std::size_t most_megabytes = 16);
/// The same for what is left of a stream.
std::string read_bytes(std::istream& stream, const std::string& name, std::size_t most_megabytes);

} // namespace roadloom
