#include "base/text_file.hpp"

#include "base/diagnostic.hpp"
#include "base/text.hpp"

#include <fmt/format.h>
#include <iconv.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdint>
#include <fstream>

namespace roadloom {
namespace {

using namespace std::string_view_literals;

/// Nothing where the bytes are not valid in that encoding.
std::optional<std::string> to_utf8(std::string_view bytes, const char* encoding) {
    iconv_t converter = iconv_open("UTF-8", encoding);
    if (reinterpret_cast<std::intptr_t>(converter) == -1)
        return std::nullopt;
    std::string text(3 * bytes.size(), '\0');
    char* in = const_cast<char*>(bytes.data());
    char* out = text.data();
    std::size_t in_left = bytes.size();
    std::size_t out_left = text.size();
    iconv(converter, &in, &in_left, &out, &out_left);
    iconv_close(converter);
    if (in_left > 0)
        return std::nullopt;
    text.resize(text.size() - out_left);
    return text;
}

/// The encoding that a byte-order mark names, or that the zero bytes of ASCII letters give away. Else null.
const char* marked_encoding(std::string_view bytes) {
    static constexpr std::array<std::pair<std::string_view, const char*>, 5> marks{{{"\xEF\xBB\xBF"sv, "UTF-8"},
                                                                                    {"\xFF\xFE\0\0"sv, "UTF-32LE"},
                                                                                    {"\0\0\xFE\xFF"sv, "UTF-32BE"},
                                                                                    {"\xFF\xFE"sv, "UTF-16LE"},
                                                                                    {"\xFE\xFF"sv, "UTF-16BE"}}};
    for (const auto& [mark, encoding] : marks)
        if (bytes.starts_with(mark))
            return encoding;
    if (bytes.size() >= 2 && (bytes[0] == '\0') != (bytes[1] == '\0'))
        return bytes[0] == '\0' ? "UTF-16BE" : "UTF-16LE";
    return nullptr;
}

std::string in_utf8(std::string_view bytes, const std::string& name) {
    const char* marked = marked_encoding(bytes);
    auto text = to_utf8(bytes, marked != nullptr ? marked : "UTF-8");
    if (!text && marked != nullptr)
        throw InputError(fmt::format("the file starts as {} text but does not go on so; save it as UTF-8", marked),
                         {name});
    if (!text)
        text = to_utf8(bytes, "WINDOWS-1252");
    if (!text)
        throw InputError("this is not text in UTF-8, UTF-16 or Windows-1252; save it as UTF-8", {name});
    return std::move(*text);
}

/// Western text has few letters beyond ASCII in a row, and they seldom happen to be valid UTF-8.
bool looks_western(std::string_view high_bytes) {
    const bool one_sign = high_bytes.find_first_not_of(high_bytes.front()) == std::string_view::npos;
    return one_sign || (high_bytes.size() < 4 && !to_utf8(high_bytes, "UTF-8"));
}

void refuse_control_characters(std::string_view text, const std::string& name) {
    for (Source place{name, 1, 1}; !text.empty(); ++place.column) {
        const char32_t code = take_character(text);
        if (code == '\n') {
            ++place.line;
            place.column = 0;
        } else if ((code < ' ' && code != '\t') || (code >= 0x7F && code < 0xA0)) {
            throw InputError(fmt::format("this is not plain text: it holds the control character U+{:04X}",
                                         static_cast<std::uint32_t>(code)),
                             place);
        }
    }
}

InputError unreadable(const std::string& name, const std::string& why) {
    return InputError("cannot read the file: " + why, {name});
}

std::string rest_of(std::istream& stream, const std::string& name, std::size_t known_size, std::size_t most_megabytes) {
    const auto check = [&](std::size_t size) {
        if (size > most_megabytes << 20)
            throw unreadable(name, fmt::format("it is larger than {} MB", most_megabytes));
    };
    check(known_size);
    std::string bytes;
    bytes.reserve(known_size);
    for (std::array<char, 1 << 16> block{}; stream;) {
        const auto count = static_cast<std::size_t>(stream.read(block.data(), block.size()).gcount());
        check(bytes.size() + count);
        bytes.append(block.data(), count);
    }
    if (!stream.eof())
        throw unreadable(name, std::generic_category().message(errno));
    return bytes;
}

} // namespace

std::string decode_text(std::string_view bytes, const std::string& name) {
    std::string text = replaced(in_utf8(bytes, name), "\uFEFF", "");
    for (const std::string_view line_end : {"\r\r\n", "\r\n", "\r", "\xC2\x85", "\u2028", "\u2029"})
        text = replaced(text, line_end, "\n");
    text.erase(text.find_last_not_of("\x1A\0"sv) + 1); // the end-of-file mark of DOS, and padding
    refuse_control_characters(text, name);
    return text;
}

std::optional<std::string> encoding_doubt(std::string_view bytes) {
    if (marked_encoding(bytes) != nullptr || to_utf8(bytes, "UTF-8"))
        return std::nullopt;
    const auto is_high = [](char byte) { return static_cast<unsigned char>(byte) >= 0x80; };
    for (auto begin = std::ranges::find_if(bytes, is_high); begin != bytes.end();) {
        const auto end = std::find_if_not(begin, bytes.end(), is_high);
        if (const std::string_view run(begin, end); !looks_western(run))
            return fmt::format("the file is not valid UTF-8, so it is read as Windows-1252, which gives {} in line {}; "
                               "if that is wrong, save it as UTF-8",
                               in_quotes(to_utf8(run, "WINDOWS-1252").value_or("?")),
                               1 + std::count(bytes.begin(), begin, '\n'));
        begin = std::find_if(end, bytes.end(), is_high);
    }
    return std::nullopt;
}

std::string read_bytes(const std::filesystem::path& file, std::size_t most_megabytes) {
    std::error_code error;
    if (std::filesystem::is_directory(file, error))
        throw unreadable(file, "it is a folder");
    const std::uintmax_t size = std::filesystem::file_size(file, error); // a pipe has none
    std::ifstream stream(file, std::ios::binary);
    return rest_of(stream, file, error ? 0 : size, most_megabytes);
}

std::string read_bytes(std::istream& stream, const std::string& name, std::size_t most_megabytes) {
    return rest_of(stream, name, 0, most_megabytes);
}

} // namespace roadloom
