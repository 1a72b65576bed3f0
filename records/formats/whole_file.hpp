#pragma once

#include <functional>
#include <iosfwd>
#include <string>

namespace roadloom {

/// A file that was there stays as it is unless all the bytes reach the disk, and keeps its permissions.
/// Throws an InputError that names the file and the cause.
void write_whole_file(const std::string& file, std::string_view bytes);
void write_whole_file(const std::string& file, const std::function<void(std::ostream&)>& write);

[[noreturn]] void fail_to_write(const std::string& file, int error_number);

} // namespace roadloom
